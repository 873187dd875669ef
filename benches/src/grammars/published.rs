//! Published grammars, imported unchanged.

cyk::grammar! { #![import("../../shared/corpora/json/rfc8259.abnf")] pub static JSON: Grammar<Json>; }
cyk::grammar! { #![import("../../shared/corpora/uri/rfc3986.abnf")] pub static URI: Grammar<Uri>; }
cyk::grammar! { #![import("../../shared/corpora/toml/toml.abnf")] pub static TOML: Grammar<Toml>; }
cyk::grammar! { #![import("../../shared/corpora/atis/atis.cfg")] pub static ATIS: Grammar<Atis>; }

cyk::grammar! {
    #![import("../../shared/corpora/rfc/rfc5322.txt")]
    #![start(message)]
    #![allow(cycle)]
    pub static MAIL: Grammar<Mail>;
}
