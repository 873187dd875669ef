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

/// The parts of a web address.
#[derive(Debug, PartialEq)]
pub struct Link<'a> {
    pub scheme: &'a str,
    pub host: &'a str,
    pub port: Option<&'a str>,
    pub path: &'a str,
    pub query: Option<&'a str>,
}

cyk::grammar! {
    #![import("../../shared/corpora/uri/rfc3986.abnf")]
    static LINK: Grammar<LinkRule>;
    pub fn link = Address;

    Address: Link<'input> -> scheme:scheme "://" (userinfo '@')? host:host port:(':' port)?
        path:path_abempty query:('?' query)? ('#' fragment)?
        => { Link { scheme, host, port, path, query } };
}

/// The scheme, host, port, path and query of a web address.
pub fn link_parts(text: &str) -> Result<[Option<&str>; 5], cyk::Error> {
    URI.extract(text, [Uri::scheme, Uri::host, Uri::port, Uri::path_abempty, Uri::query])
}
