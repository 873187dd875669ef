//! In a type or an action, a parameter's name serves wherever its argument's type could be written.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Tuple(u8);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Unit;

#[derive(Debug, Default, PartialEq)]
struct Named {
    x: u8,
    y: u8,
}

#[derive(Debug, PartialEq)]
enum Choice {
    Plain,
    Holding(u8),
}

#[test]
fn as_a_tuple_struct() {
    cyk::grammar! {
        fn all = S;
        S: Vec<Tuple> -> Use<T>;
        Use<X>: Vec<X> -> x:X => {
            let X(inner) = x;
            let next = match x { X(0) => X(1), X(n @ 1..) => X(n + 1) };
            assert_eq!(x, X(inner));
            assert!(matches!(x, X(5)) && !matches!(x, X(1)));
            let mut all = vec![X(1), next];
            all.extend([inner * 2].map(X));
            all
        };
        T: Tuple -> 't' => { Tuple(5) };
    }

    assert_eq!(all("t"), Ok(vec![Tuple(1), Tuple(6), Tuple(10)]));
}

#[test]
fn as_a_unit_struct() {
    cyk::grammar! {
        fn all = S;
        S: Vec<Unit> -> Use<U>;
        Use<X>: Vec<X> -> x:X => { let X = x; assert_eq!(x, X); vec![X; 2] };
        U: Unit -> 'u' => { Unit };
    }

    assert_eq!(all("u"), Ok(vec![Unit, Unit]));
}

#[test]
fn in_a_struct_literal_and_pattern() {
    cyk::grammar! {
        fn swapped = S;
        S: (Named, Named) -> Use<N>;
        Use<X>: (X, X) -> n:X => {
            let X { x, y } = n;
            (X { x: y, y: x }, X { x, ..<X>::default() })
        };
        N: Named -> 'n' => { Named { x: 1, y: 2 } };
    }

    assert_eq!(swapped("n"), Ok((Named { x: 2, y: 1 }, Named { x: 1, y: 0 })));
}

#[test]
fn before_a_variant() {
    cyk::grammar! {
        fn other = S;
        S: Choice -> Use<C>;
        Use<X>: X -> x:X => { match x { X::Plain => X::Holding(1), _ => X::Plain } };
        C: Choice -> 'p' => { Choice::Plain } | 'h' => { Choice::Holding(0) };
    }

    assert_eq!((other("p"), other("h")), (Ok(Choice::Holding(1)), Ok(Choice::Plain)));
}

#[test]
fn in_paths() {
    cyk::grammar! {
        fn all = S;
        S: [String; 5] ->
            a:Use<Byte> b:Use<Letter> c:Use<Byte+> d:Use<('!' Byte)?> e:Use<(Byte Letter)>
            => { [a, b, c, d, e] };
        Use<X>: String -> x:X ';' => {
            let defaults = [X::default(), <X>::default(), <X as Default>::default()];
            assert_eq!(size_of::<X>(), size_of_val(&x));
            assert_eq!(Vec::<X>::from(defaults), vec![X::default(); 3]);
            format!("{:?}{:?}", <X>::clone(&x), X::default())
        };
        Byte: u8 -> '1' => { 1 };
        Letter -> 'a';
    }

    let shown = ["10", r#""a""""#, "[1, 1][]", "Some(1)None", r#"(1, "a")(0, "")"#];
    assert_eq!(all("1;a;11;!1;1a;"), Ok(shown.map(String::from)));
}

#[test]
fn in_closures_and_function_pointers() {
    cyk::grammar! {
        fn both = S;
        S: ([u8; 4], [&'input str; 4]) -> Use<Byte> Use<Letter>;
        Use<X>: [X; 4] -> x:X => {
            let same = |x: X| x;
            let typed = |x: X| -> X { x };
            let pointer: fn(X) -> X = |x| x;
            let boxed: Box<dyn Fn(X) -> X> = Box::new(|x| x);
            [same(x), typed(x), pointer(x), boxed(x)]
        };
        Byte: u8 -> '1' => { 1 };
        Letter -> 'a';
    }

    assert_eq!(both(&String::from("1a")), Ok(([1; 4], ["a"; 4])));
}

#[test]
fn in_nested_items_and_casts() {
    cyk::grammar! {
        fn both = S;
        S: (u8, u16) -> Use<Byte> Use<Short>;
        Use<X>: X -> x:X => {
            const TOP: X = X::MAX;
            static ONE: X = 1;
            type Alias = X;
            struct Holder(X);
            impl From<X> for Holder {
                fn from(x: X) -> Self { Self(x) }
            }
            fn twice(x: X) -> Alias { x * 2 }
            let bytes = [0_u8; size_of::<X>()];
            TOP - twice(Holder::from(x).0) - ONE - bytes.len() as X
        };
        Byte: u8 -> '1' => { 1 };
        Short: u16 -> '2' => { 2 };
    }

    assert_eq!(both("12"), Ok((251, 65_528)));
}

#[test]
fn in_the_users_macros() {
    macro_rules! by_name {
        ($name:ident) => {
            $name(1)
        };
    }
    macro_rules! by_type {
        ($type:ty) => {
            <$type>::default()
        };
    }
    cyk::grammar! {
        fn both = S;
        S: [Tuple; 2] -> Use<T>;
        Use<X>: [X; 2] -> X => { [by_name!(X), by_type!(X)] };
        T: Tuple -> 't' => { Tuple(5) };
    }

    assert_eq!(both("t"), Ok([Tuple(1), Tuple(0)]));
}

#[test]
fn a_parameter_may_be_named_like_a_type() {
    cyk::grammar! {
        fn all = S;
        S: (Vec<u8>, Vec<Tuple>, Option<Option<Tuple>>, (Unit, Tuple)) ->
            Hiding<Byte> Own<T> Within<T?> Crossed<U, T>;
        Hiding<String>: Vec<String> -> x:String => { vec![x, String::MAX] };
        Own<Tuple>: Vec<Tuple> -> x:Tuple => { vec![x, Tuple(2), Tuple::default()] };
        Within<Tuple>: Option<Tuple> -> x:Tuple => { let x: Tuple = x; Some(x) };
        Crossed<Tuple, Unit>: (Tuple, Unit) -> a:Tuple b:Unit => {
            let both: (Tuple, Unit) = (a, b);
            both
        };
        Byte: u8 -> '1' => { 1 };
        T: Tuple -> 't' => { Tuple(5) };
        U: Unit -> 'u' => { Unit };
    }

    let own = vec![Tuple(5), Tuple(2), Tuple(0)];
    assert_eq!(all("1ttut"), Ok((vec![1, 255], own, Some(Some(Tuple(5))), (Unit, Tuple(5)))));
}

#[test]
fn a_parameter_may_be_named_like_a_rule_or_in_lower_case() {
    cyk::grammar! {
        fn both = S;
        S: (Vec<&'input str>, Vec<u8>) -> Hiding<'a'> Lower<Byte>;
        Hiding<Byte>: Vec<Byte> -> Byte+;
        Lower<item>: Vec<item> -> x:item => { vec![x, item::MAX] };
        Byte: u8 -> '1' => { 1 };
    }

    assert_eq!(both("aa1"), Ok((vec!["a", "a"], vec![1, 255])));
}

#[test]
#[allow(non_snake_case)]
fn the_same_name_elsewhere_is_not_the_parameter() {
    enum Axis {
        X = 3,
    }
    struct Point {
        X: u8,
    }
    const POINT: Point = Point { X: 4 };
    struct X(u8);
    cyk::grammar! {
        fn all = S;
        S: (u8, &'static str, u8) -> a:Use<Byte> => { (a.0, a.1, X(9).0) };
        Use<X>: (X, &'static str) -> x:X => {
            'X: { break 'X (x + Axis::X as X + POINT.X, "X"); }
        };
        Byte: u8 -> '1' => { 1 };
    }

    assert_eq!(all("1"), Ok((8, "X", 9)));
}

#[test]
fn a_parameter_is_passed_on() {
    cyk::grammar! {
        fn table = Table;
        Table: Vec<(&'input str, Vec<u8>)> -> Map<Name, List<Byte>>;
        Map<V, K>: Vec<(V, K)> -> List<Pair<V, K>>;
        List<X>: Vec<X> -> '[' X* %% ',' ']';
        Pair<K, V>: (K, V) -> K ':' V | key:K => { (key, V::new()) };
        Byte: u8 -> d:['0'..='9'] => { d.parse()? };
        Name -> ['a'..='z']+;
    }

    assert_eq!(table("[ab:[1,2,],c]"), Ok(vec![("ab", vec![1, 2]), ("c", vec![])]));
}
