//! The rule for which procedure an error names: the one that the program called, and not whichever
//! helper noticed the problem.
//!
//! The runtime applies it to each call on the stack in turn, and the compiler to each call that it
//! removes, so the name does not depend on what was optimised.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Blame<Name> {
    pub name: Option<Name>,
    /// A public procedure gives the blame up only to a call that names it: `filter-map` takes it from
    /// `map`, but `(map car '(1))` blames `car`. Anything else is a *helper*, which gives it up to any
    /// call. A helper's name serves only if no call has one.
    pub is_public: bool,
}

/// The library procedures that a call names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Named<Name> {
    pub operator: Option<Name>,
    /// Only in the library's own code, as in `(apply map procedure lists)`.
    pub first_operand: Option<Name>,
}

impl<Name> Default for Blame<Name> {
    fn default() -> Self {
        Blame { name: None, is_public: false }
    }
}

impl<Name> Default for Named<Name> {
    fn default() -> Self {
        Named { operator: None, first_operand: None }
    }
}

impl<Name: Copy + PartialEq> Blame<Name> {
    /// What has no name is a helper.
    pub fn public(name: Option<Name>) -> Self {
        Blame { name, is_public: name.is_some() }
    }

    /// The blame as seen from a call whose own is `caller`.
    pub fn called_from(self, caller: Blame<Name>, named: Named<Name>) -> Self {
        if self.is_public && ![named.operator, named.first_operand].contains(&self.name) {
            return self;
        }
        Blame { name: caller.name.or(self.name), ..caller }
    }
}
