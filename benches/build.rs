fn main() {
    println!("cargo::rerun-if-changed=src/peers/json.lalrpop");
    #[cfg(feature = "heavy")]
    lalrpop::process_src().unwrap();
}
