//! Takes a web address apart with its ABNF, without building a tree.
//!
//! ```text
//! cargo run --example link -- "https://example.org:8080/a/b?c=d"
//! ```

use std::process::ExitCode;

cyk::grammar! { #![import("examples/grammars/link.abnf")] }

fn describe(link: &str) -> Result<String, cyk::Error> {
    use Nonterminal as N;
    let [host, port, path, query] = GRAMMAR.extract(link, [N::host, N::port, N::path, N::query])?;
    Ok(format!("host {host:?}, port {port:?}, path {path:?}, query {query:?}"))
}

fn main() -> ExitCode {
    let link = std::env::args().nth(1).unwrap_or_else(|| "https://example.org:8080/a/b?c=d".into());
    match describe(&link) {
        Ok(parts) => {
            println!("{parts}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error:#}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn a_user_is_not_taken_for_the_host() {
    let parts = describe("ftp://me:21@example.org/a").unwrap();
    assert_eq!(parts, r#"host Some("example.org"), port None, path Some("/a"), query None"#);
}
