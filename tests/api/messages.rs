//! The wording of rejections.

#[path = "../../examples/grammars/lua.rs"]
mod lua;

use lua::LUA;

use crate::rejection;

cyk::grammar! {
    #![skip(Space, Comment)]

    Script -> Query* %% ';';
    Query -> "select"i Expr+ % ',' ("from"i Name)?;
    #[expected("an expression")]
    Expr -> Name | Number | Text | '(' Expr ')' | "case"i Expr "then"i Expr "end"i
          > #[left] Expr ('*' | '/' | '%' | '&' | '|' | '^' | "<<" | ">>") Expr
          > #[left] Expr ('+' | '-' | '<' | '>' | '=' | "<>") Expr;

    #[token] #[expected("a name")] Name -> ['a'..='z' | 'A'..='Z']+;
    #[token] Number -> ['0'..='9']+ !['a'..='z' | '0'..='9'];
    #[token] #[expected("a string")] Text -> '\'' ([^'\'' | '\\' | '\n'] | "\\n")* '\'';
    #[expected("a comment")] Comment -> "/*" Until<"*/">;
    Space -> [' ' | '\n']+;
}

#[track_caller]
fn message(text: &str) -> String {
    rejection(GRAMMAR.check(text)).message().into()
}

#[test]
fn a_label_stands_for_its_first_symbols_only_where_it_would_begin() {
    assert_eq!(message("select 1 +"), "expected an expression, found end of input");
    assert_eq!(message("select 1 from 2"), "expected a name, found '2'");
    assert_eq!(rejection(GRAMMAR.check("select 1 +")).expected().len(), 5);
}

#[test]
fn a_long_list_names_its_operators_together() {
    assert_eq!(message("select (1 2"), "expected ')' or an operator, found '2'");
    assert_eq!(message("select case a b"), "expected \"then\" or an operator, found 'b'");
}

#[test]
fn a_cut_keeps_what_closes() {
    cyk::grammar! {
        S -> '{' Item* '}';
        Item -> ['!' | '#' | '%' | '*' | ',' | '.' | ':' | '<' | '>' | '@' | '^' | '`' | 'z'];
    }

    assert!(rejection(GRAMMAR.check("{")).message().contains("'}' or 4 more"));
}

#[test]
fn an_unfinished_token_is_named() {
    assert_eq!(message("select 'abc\nfrom t"), "a string begins here and does not end");
    assert_eq!(rejection(GRAMMAR.check("select 'abc")).span(), 7..11);
    assert_eq!(
        message("select 'a\\q'"),
        "a string begins here, but cannot go on with 'q' at line 1, column 11"
    );
    assert!(message("select 12x").starts_with("the token Number begins here, but"));
    assert!(
        message("select 1 /* x")
            .ends_with("; a comment begins at line 1, column 10 and does not end")
    );
    assert!(
        message("select /* x").ends_with("; a comment begins at line 1, column 8 and does not end")
    );
}

#[test]
fn a_keyword_one_edit_away_is_suggested() {
    for slip in ["selct", "seelct", "selectt", "Zelect"] {
        assert!(message(&format!("{slip} a")).ends_with("; did you mean \"select\"?"), "{slip}");
    }
    assert!(message("select csae 1").ends_with("; did you mean \"case\" for \"csae\"?"));
    assert!(!message("select case a then b then").contains("did you mean"));
    assert!(!message("slct a").contains("did you mean"));
    assert!(!message("select case ;").contains("did you mean"));
}

#[test]
fn so_it_is_without_tokens_and_among_words() {
    cyk::grammar! { S -> ("select" | "set") ' ' 'a' (' ' "selcd")?; }
    cyk::grammar! {
        #![terminals(&str)]
        static WORDS: Grammar<Word>;
        S -> "select" "a";
    }

    let error = rejection(GRAMMAR.check("selct a"));
    assert_eq!(error.message(), "expected 'e', found 'c'; did you mean \"select\"?");
    assert!(!rejection(GRAMMAR.check("set a sex")).message().contains("did you mean"));
    assert!(rejection(WORDS.check(["selct", "a"])).message().ends_with("mean \"select\"?"));
}

#[test]
fn a_negated_class_says_what_it_leaves_out() {
    cyk::grammar! {
        S -> '"' ([^'"' | '\\' | '\0'..='\x1F'] | '\\' [_])* '"' | '<' [^'>' | '\n'];
    }

    let message = |text| rejection(GRAMMAR.check(text)).message().to_owned();
    assert_eq!(
        message("\"a"),
        "expected any character but a control character, found end of input"
    );
    assert_eq!(message("\"\\"), "expected any character, found end of input");
    assert_eq!(message("<>"), "expected any character but '\\n' and '>', found '>'");
}

#[test]
fn own_tokens_are_shown_without_patterns() {
    #[derive(Debug)]
    enum Token {
        Number(#[allow(dead_code)] u8),
        Word(#[allow(dead_code)] &'static str),
        Open,
        Close,
    }

    cyk::grammar! {
        #![terminals(Token)]
        S -> Open S [Token::Close] | [Token::Word(_)] | Number;
        #[expected("'('")] Open -> [Token::Open];
        #[expected("a number")] Number -> [Token::Number(_)];
    }

    let text = |tokens: &[Token]| rejection(GRAMMAR.check(tokens)).to_string();
    assert_eq!(text(&[Token::Close]), "token 1: expected '(', a number or Word, found Close");
    assert_eq!(
        text(&[Token::Open, Token::Word("a"), Token::Open]),
        "token 3: expected Close, found '('"
    );
    assert!(text(&[Token::Word("a"), Token::Number(7)]).ends_with("found Number(7)"));
}

#[test]
fn the_alternate_form_shows_what_is_still_open() {
    let open = |text| {
        let printed = format!("{:#}", rejection(GRAMMAR.check(text)));
        Some(printed.split_once("note: the ")?.1.split_once(" is")?.0.to_owned())
    };
    assert_eq!(open("select\n  (1 + (2) * 3\nfrom t").as_deref(), Some("'(' at line 2, column 3"));
    assert_eq!(open("select case (a) then b +").as_deref(), Some("\"case\" at line 1, column 8"));
    assert_eq!(open("select a, +").as_deref(), Some("\"select\" at line 1, column 1"));
    assert_eq!(open("select ('a"), None);
    assert_eq!(open("select (a) b"), None);
    assert_eq!(open("select a; b"), None);
    assert_eq!(
        format!("{:#}", rejection(GRAMMAR.check("select (1\n;"))),
        "line 2, column 1: expected ')' or an operator, found ';'\n;\n^\n\
         note: the '(' at line 1, column 8 is still open\nselect (1\n       ^"
    );
}

#[test]
fn an_unclosed_string_of_characters_shows_its_quote() {
    cyk::grammar! {
        List -> '[' Text* % ',' ']';
        Text -> '"' [^'"']* '"';
    }

    let printed = format!("{:#}", rejection(GRAMMAR.check("[\"a\",\"b]")));
    assert!(printed.contains("'\"' at line 1, column 6 is still open"), "{printed}");
}

#[test]
fn lua_names_the_keyword_that_is_open_and_suggests_none_for_another() {
    let printed = format!("{:#}", rejection(LUA.check("do\n  if not then")));
    assert!(printed.ends_with("note: the \"if\" at line 2, column 3 is still open"), "{printed}");
    assert_eq!(
        rejection(LUA.check("f(1 end")).message(),
        "expected ')', ',' or an operator, found \"end\""
    );
}
