//! The part of the built-in libraries that a program has been found to need.

use crate::tree::{Expr, GlobalId};

#[derive(Default)]
pub(super) struct Reached {
    /// Users' globals too, in the order that they were first mentioned.
    globals: Vec<GlobalId>,
    /// Each global's place in that list, which becomes its number, so that the rest leave no gaps.
    numbers: Vec<Option<GlobalId>>,
    /// How many of the globals have had their definitions expanded.
    expanded: usize,
    /// With the order in which they run.
    built_in_forms: Vec<(usize, Expr)>,
}

impl Reached {
    /// Reaches a global, and returns the number that it has in the finished program.
    pub fn number(&mut self, id: GlobalId) -> GlobalId {
        let index = id.0 as usize;
        self.numbers.resize(self.numbers.len().max(index + 1), None);
        *self.numbers[index].get_or_insert_with(|| {
            self.globals.push(id);
            GlobalId(self.globals.len() as u32 - 1)
        })
    }

    /// Reaches all that a form mentions.
    pub fn visit(&mut self, form: &mut Expr) {
        form.for_each_global_mut(&mut |id| _ = self.number(*id));
    }

    pub fn add_built_in(&mut self, order: usize, mut form: Expr) {
        self.visit(&mut form);
        self.built_in_forms.push((order, form));
    }

    /// A global whose definitions the caller is now to expand and add.
    pub fn next_unexpanded(&mut self) -> Option<GlobalId> {
        self.globals.get(self.expanded).copied().inspect(|_| self.expanded += 1)
    }

    pub fn globals(&self) -> &[GlobalId] {
        &self.globals
    }

    pub fn built_in_forms(&self) -> impl Iterator<Item = &Expr> {
        self.built_in_forms.iter().map(|(_, form)| form)
    }

    /// The built-in forms and then the `user`'s, with globals numbered afresh. Also returns the old
    /// number for each new one.
    pub fn renumber(mut self, user: Vec<Expr>) -> (Vec<Expr>, Vec<GlobalId>) {
        let mut built_in = std::mem::take(&mut self.built_in_forms);
        built_in.sort_by_key(|&(order, _)| order);
        let mut body: Vec<Expr> = built_in.into_iter().map(|(_, form)| form).chain(user).collect();
        for form in &mut body {
            form.for_each_global_mut(&mut |id| *id = self.number(*id));
        }
        (body, self.globals)
    }
}
