//! Every primitive that Scheme code can name: those that are compiled [`inline`], and those that the
//! runtime implements.
//!
//! A call of a primitive becomes its [`Check`]s and then one unchecked operation, so that the passes
//! can remove the checks on their own. `(car x)` becomes:
//!
//! ```text
//! check[is,pair] x
//! v1 = load[car] x
//! ```

mod inline;

use caper_abi::primitive as abi;
use caper_abi::types::Types;
use caper_syntax::Symbol;
use caper_syntax::tree::PrimitiveId;
use rustc_hash::FxHashMap;

use crate::cps::*;

#[derive(Clone, Copy)]
pub struct Primitive {
    pub name: &'static str,
    /// For the first arguments, one each, in the order that they are checked.
    pub checks: &'static [Check],
    pub becomes: Expansion,
}

#[derive(Clone, Copy)]
pub enum Check {
    Is(Expected),
    /// An index into the first argument.
    IndexOf(Sequence),
    Byte,
}

/// The types that an argument must have.
#[derive(Clone, Copy)]
pub struct Expected {
    pub types: Types,
    /// Completes "expected ...".
    pub description: &'static str,
}

impl Expected {
    pub const PROCEDURE: Expected = Expected::new(Types::PROCEDURE, "a procedure");
    pub const NUMBER: Expected = Expected::new(Types::NUMBER, "a number");
    pub const REAL: Expected = Expected::new(Types::REAL, "a real number");

    const fn new(types: Types, description: &'static str) -> Expected {
        Expected { types, description }
    }
}

/// What a call of a primitive turns into, once its arguments have been checked.
#[derive(Clone, Copy, Debug)]
pub enum Expansion {
    Constant(Atom),
    /// One statement, whose [meaning](Op::meaning) says all that the passes need to know.
    Op(Op),
    /// A branch.
    Test(Test),
    /// These two take two or more numbers, and check them.
    Arithmetic(Arithmetic),
    Compare(Relation),
    /// A list of any number of arguments.
    List,
    /// A call of one of the runtime's primitives that goes on to call a procedure or a continuation.
    Control(Runtime),
    /// Its second argument, whose direct calls may be replaced by calls of the first.
    OpenCoded,
    /// Its argument. If that names a library's helper, a copy that blames the current definition.
    Namesake,
    /// A call of a C function.
    CallC,
}

impl Primitive {
    pub fn arity(&self) -> Arity {
        match self.becomes {
            Expansion::Constant(_) => Arity::exactly(0),
            Expansion::Namesake => Arity::exactly(1),
            Expansion::OpenCoded => Arity::exactly(2),
            Expansion::Op(op) => {
                let (fewest, most) = op.meaning().operands.into_inner();
                Arity { required: fewest, rest: most > fewest }
            }
            Expansion::Test(test) => Arity::exactly(test.operand_count()),
            Expansion::Arithmetic(_) | Expansion::Compare(_) | Expansion::CallC => {
                Arity { required: 2, rest: true }
            }
            Expansion::List => Arity { required: 0, rest: true },
            Expansion::Control(primitive) => Arity::exactly(primitive.parameters.len()),
        }
    }

    /// An error in a public primitive names it. The others are the library's helpers.
    pub fn blame(&self) -> Blame {
        Blame::public(caper_syntax::is_public_primitive(self.name).then(|| Symbol::new(self.name)))
    }
}

pub struct Primitives {
    /// Indexed by [`PrimitiveId`], since the expander is given their names in this order.
    all: Vec<Primitive>,
    by_role: FxHashMap<Role, Runtime>,
}

impl Primitives {
    /// Panics if `runtime` lacks a primitive that the compiler needs.
    pub fn new(runtime: &[&'static abi::Primitive]) -> Primitives {
        let roles = Role::all();
        let mut this = Primitives { all: inline::all(), by_role: FxHashMap::default() };
        for (number, &declaration) in (0..).zip(runtime) {
            let role = roles.iter().find(|(_, name)| name == declaration.name).map(|it| it.0);
            let primitive = Runtime { declaration, number, role };
            this.by_role.extend(role.map(|role| (role, primitive)));
            let becomes = match declaration.effect {
                abi::Effect::Pure | abi::Effect::Impure => Expansion::Op(Op::Runtime(primitive)),
                abi::Effect::Control | abi::Effect::Capture => Expansion::Control(primitive),
            };
            this.all.push(Primitive { name: declaration.name, checks: &[], becomes });
        }
        for (role, name) in roles {
            assert!(this.by_role.contains_key(&role), "the runtime has no primitive {name}");
        }
        this
    }

    /// What `(caper primitives)` exports.
    pub fn names(&self) -> Vec<&str> {
        self.all.iter().map(|primitive| primitive.name).collect()
    }

    pub(crate) fn get(&self, PrimitiveId(id): PrimitiveId) -> Primitive {
        self.all[id as usize]
    }

    pub(crate) fn playing(&self, role: Role) -> Runtime {
        self.by_role[&role]
    }

    #[cfg(test)]
    pub(crate) fn runtime_named(&self, name: &str) -> Option<Runtime> {
        match self.all.iter().find(|primitive| primitive.name == name)?.becomes {
            Expansion::Op(Op::Runtime(primitive)) | Expansion::Control(primitive) => {
                Some(primitive)
            }
            _ => None,
        }
    }
}
