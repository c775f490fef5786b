//! The names and arities of the `eo::` operators.

macro_rules! operators {
    ($($variant:ident $name:literal $arity:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Op { $($variant,)* }

        impl Op {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => concat!("eo::", $name),)* }
            }

            pub fn arity(self) -> usize {
                match self { $(Self::$variant => $arity,)* }
            }
        }
    };
}

operators! {
    Ite "ite" 3, Requires "requires" 3, IsOk "is_ok" 1, IsEq "is_eq" 2, Eq "eq" 2,
    Hash "hash" 1, Cmp "cmp" 2, TypeOf "typeof" 1, NameOf "nameof" 1,
    IsZ "is_z" 1, IsQ "is_q" 1, IsBin "is_bin" 1, IsStr "is_str" 1, IsBool "is_bool" 1, IsVar "is_var" 1,
    DtConstructors "dt_constructors" 1, DtSelectors "dt_selectors" 1,

    Not "not" 1, And "and" 2, Or "or" 2, Xor "xor" 2,
    Add "add" 2, Mul "mul" 2, Neg "neg" 1, Pow "pow" 2, Log "log" 2,
    QDiv "qdiv" 2, ZDiv "zdiv" 2, ZMod "zmod" 2, IsNeg "is_neg" 1, Gt "gt" 2,
    Len "len" 1, Concat "concat" 2, Extract "extract" 3, Find "find" 2,
    ToZ "to_z" 1, ToQ "to_q" 1, ToBin "to_bin" 2, ToStr "to_str" 1,

    Nil "nil" 2, Cons "cons" 3, ListLen "list_len" 2, ListConcat "list_concat" 3,
    ListNth "list_nth" 3, ListFind "list_find" 3, ListRev "list_rev" 2,
    ListErase "list_erase" 3, ListEraseAll "list_erase_all" 3, ListSetOf "list_setof" 2,
    ListMInclude "list_minclude" 3, ListMEq "list_meq" 3, ListDiff "list_diff" 3, ListInter "list_inter" 3,
    ListSingletonElim "list_singleton_elim" 2, ListSingletonIntro "list_singleton_intro" 2,
    ListRepeat "list_repeat" 3,
}

impl Op {
    /// Whether more than two arguments may be written; they associate to the left.
    pub fn is_variadic(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor | Self::Add | Self::Mul | Self::Concat)
    }

    /// Whether the first argument is the operator of a list. These come last in the table.
    pub fn is_on_lists(self) -> bool {
        self as u8 >= Self::Nil as u8
    }
}
