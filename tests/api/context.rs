//! `#![context(..)]`.

use std::cell::Cell;
use std::fmt::Write;

/// Hands out references that live as long as it does.
#[derive(Default)]
struct Arena(Cell<usize>);

impl Arena {
    fn alloc<'a, T: 'a>(&'a self, value: T) -> &'a T {
        self.0.set(self.0.get() + 1);
        Box::leak(Box::new(value))
    }
}

#[test]
fn every_function_takes_it_and_every_action_sees_it() {
    #[derive(Debug, PartialEq)]
    struct Item(usize, usize);

    fn intern(names: &mut Vec<String>, name: &str) -> usize {
        if !names.iter().any(|known| known == name) {
            names.push(name.into());
        }
        names.iter().position(|known| known == name).unwrap()
    }
    cyk::grammar! {
        #![skip(Space)]
        #![context(arena: &'a Arena, names: &mut Vec<String>)]
        fn list = List;
        fn name = Name;

        List: Vec<&'a Item> -> mut all:List (key, value):Pair => { all.push(arena.alloc(Item(key, value))); all }
            | () => { Vec::new() };
        Pair: (usize, usize) -> a:Name '=' b:Name => { (intern(names, a), intern(names, b)) };
        #[token] Name -> ['a'..='z']+;
        Space -> ' '+;
    }
    let (arena, mut names) = (Arena::default(), Vec::new());
    // The value outlives both the input and the borrow of the names.
    let items = list(&String::from("a = b  c = a"), &arena, &mut names).unwrap();
    assert_eq!(name(" a", &arena, &mut names), Ok("a"));
    assert_eq!((items, names.len(), arena.0.get()), (vec![&Item(0, 1), &Item(2, 0)], 3, 2));
}

#[test]
fn a_mutable_reference_is_reborrowed_however_it_is_spelled() {
    type Counter<'c> = &'c mut u32;
    cyk::grammar! {
        #![context(named: &'n mut u32, aliased: Counter<'_>)]
        #![context(text: &mut impl Write, erased: &mut dyn FnMut(u32), step: u32,)]
        fn run = S;
        S -> A*;
        A: () -> 'a' => { *named += step; *aliased += 1; erased(*named); write!(text, "{named}")? };
    }
    let (mut named, mut aliased, mut text, mut seen) = (0, 0, String::new(), Vec::new());
    run("aaa", &mut named, &mut aliased, &mut text, &mut |number| seen.push(number), 2).unwrap();
    assert_eq!((named, aliased, &*text, seen), (6, 3, "246", vec![2, 4, 6]));
}

#[test]
fn a_reference_into_the_arena_may_hold_the_input() {
    cyk::grammar! {
        #![context(arena: &'a Arena)]
        fn length = Length;
        Length: &'a usize -> word:Kept<['a'..='z']+> => { arena.alloc(word.len()) };
        Kept<X>: &'a X -> x:X => { let same = |x: X| x; arena.alloc::<X>(same(x)) };
    }
    let arena = Arena::default();
    assert_eq!(length("abc", &arena), Ok(&3));
}

#[test]
fn a_collection_in_the_arena_may_hold_the_input() {
    struct Held<'a, T>(&'a Cell<T>);
    cyk::grammar! {
        #![context(arena: &'a Arena)]
        fn length = Length;
        Length: &'a usize -> word:Word => { arena.alloc(word.0.get().len()) };
        Word: Held<'a, &'input str> -> text:'a'+ => { Held(arena.alloc(Cell::new(text))) };
    }
    assert_eq!(length("aa", &Arena::default()), Ok(&2));
}

#[test]
fn a_binding_shadows_it_and_cyk_passes_it_too() {
    cyk::grammar! {
        #![allow(ambiguous)]
        #![terminals(Option<&'src str>)]
        #![context(log: &mut Vec<&'src str>, value: usize)]
        fn read = E;
        E: usize -> value:E b:E => { value + b } | [Some(text)] => { log.push(*text); value };
    }
    let mut log = Vec::new();
    assert_eq!(read(&[Some("a"), Some("b"), Some("c")], &mut log, 5), Ok(15));
    assert_eq!(log, ["a", "b", "c"]);
}

#[test]
fn a_reference_into_the_arena_may_hold_another_part_of_it() {
    cyk::grammar! {
        #![context(arena: &'a Arena, name: &'n str)]
        fn read = S;
        S: (&'a usize, &'n str) -> held:Held => { (arena.alloc(held.len()), *held) };
        Held: &'a &'n str -> 'a' => { arena.alloc(name) };
    }
    assert_eq!(read("a", &Arena::default(), "xy"), Ok((&2, "xy")));
}
