//! The languages of RFC 3986's `URI` and `URI-reference`, each as one regular expression over bytes.

use regex::bytes::Regex;

pub fn uri() -> Regex {
    build(false)
}

pub fn reference() -> Regex {
    build(true)
}

fn build(may_be_relative: bool) -> Regex {
    let any_of = |extra: &str| format!("(?:[-A-Za-z0-9._~!$&'()*+,;={extra}]|%[0-9A-Fa-f]{{2}})");
    let octet = "(?:25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])";
    let group = "[0-9A-Fa-f]{1,4}";
    let last_two = format!("(?:{group}:{group}|{octet}(?:\\.{octet}){{3}})");
    let elided = (0..=7).map(|before: usize| {
        let head = before
            .checked_sub(1)
            .map_or(String::new(), |more| format!("(?:(?:{group}:){{0,{more}}}{group})?"));
        match before {
            0..=5 => format!("{head}::(?:{group}:){{{}}}{last_two}", 5 - before),
            6 => format!("{head}::{group}"),
            _ => format!("{head}::"),
        }
    });
    let ipv6 =
        elided.fold(format!("(?:{group}:){{6}}{last_two}"), |all, one| format!("{all}|{one}"));
    let host = format!(
        "(?:\\[(?:{ipv6}|[vV][0-9A-Fa-f]+\\.[-A-Za-z0-9._~!$&'()*+,;=:]+)\\]|{}*)",
        any_of("")
    );
    let (user, segment, tail) = (any_of(":"), any_of(":@"), any_of(":@/?"));
    let path = |first: &str| {
        format!(
            "(?://(?:{user}*@)?{host}(?::[0-9]*)?(?:/{segment}*)*|/(?:{segment}+(?:/{segment}*)*)?\
             |(?:{first}+(?:/{segment}*)*)?)"
        )
    };
    let mut head = format!("[A-Za-z][-A-Za-z0-9+.]*:{}", path(&segment));
    if may_be_relative {
        head = format!("{head}|{}", path(&any_of("@")));
    }
    Regex::new(&format!("(?-u)^(?:{head})(?:\\?{tail}*)?(?:#{tail}*)?$")).unwrap()
}
