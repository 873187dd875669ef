//! Draws a chart, a tree and a forest into a folder. The pictures in `docs/pictures` come from
//! here.
//!
//! ```text
//! cargo run --features svg --example pictures -- FOLDER
//! ```

use std::error::Error;
use std::fs;
use std::path::PathBuf;

cyk::grammar! {
    S -> A D | F G;
    A -> 'a';  B -> 'b';  C -> 'c';
    D -> S E | B C;  E -> B C;
    F -> A F | 'a';  G -> B G | C G | 'b';
}

cyk::grammar! {
    static SUMS: Grammar<Sum>;
    E -> E '+' E | '0'..='9';
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: pictures FOLDER")?);
    fs::create_dir_all(&folder)?;
    let tree = GRAMMAR.parse("aabcbc")?;
    fs::write(folder.join("chart.svg"), GRAMMAR.chart("aabcbc")?.svg_with(&tree))?;
    fs::write(folder.join("tree.svg"), tree.svg())?;
    fs::write(folder.join("forest.dot"), SUMS.forest("1+2+3")?.dot())?;
    println!("wrote chart.svg, tree.svg and forest.dot to {}", folder.display());
    Ok(())
}
