//! How the functions of a program nest before closure conversion, and what each mentions.

use super::*;

pub struct Nesting {
    /// Each function comes just before those that are nested in it.
    pub order: Vec<FunctionId>,
    /// An outermost function is its own parent, and has a depth of zero.
    pub parents: Vec<FunctionId>,
    pub depths: Vec<usize>,
    /// The variable that names each nested function.
    pub names: Vec<Option<Var>>,
    /// For each function, the outer variables and the lambdas that its own code mentions, in order.
    pub mentions: Vec<Vec<Var>>,
    /// The function that binds each variable.
    pub owners: Vec<FunctionId>,
    /// The function that each variable names, if a lambda binds it.
    pub lambdas: Vec<Option<FunctionId>>,
}

impl Nesting {
    pub fn new(program: &Program) -> Nesting {
        let (functions, variables) = (program.functions.len(), program.variables.count);
        let mut this = Nesting {
            order: Vec::new(),
            parents: (0..functions).map(FunctionId::new).collect(),
            depths: vec![0; functions],
            names: vec![None; functions],
            mentions: vec![Vec::new(); functions],
            owners: vec![FunctionId::TOP_LEVEL; variables],
            lambdas: vec![None; variables],
        };
        let mut pending = program.outermost_functions();
        while let Some(id) = pending.pop() {
            this.order.push(id);
            let function = &program.functions[id];
            function.conts.iter().flat_map(Cont::bound).for_each(|var| this.owners[var] = id);
            for (var, nested) in function.lambdas() {
                (this.lambdas[var], this.names[nested]) = (Some(nested), Some(var));
                (this.parents[nested], this.depths[nested]) = (id, this.depths[id] + 1);
                pending.push(nested);
            }
            let mut mentions: Vec<Var> = function.atoms().filter_map(Atom::as_var).collect();
            mentions.retain(|&var| this.owners[var] != id || this.lambdas[var].is_some());
            mentions.sort_unstable();
            mentions.dedup();
            this.mentions[id] = mentions;
        }
        this
    }

    /// For each function, those that mention its variable.
    pub fn mentioners(&self) -> Vec<Vec<FunctionId>> {
        let mut mentioners = vec![Vec::new(); self.mentions.len()];
        for &id in &self.order {
            let named = self.mentions[id].iter().filter_map(|&var| self.lambdas[var]);
            named.for_each(|named| mentioners[named].push(id));
        }
        mentioners
    }

    /// Each mention of an outer variable that no lambda binds, with the function that it is in.
    pub fn data_mentions(&self) -> impl Iterator<Item = (FunctionId, Var)> {
        let all =
            self.order.iter().flat_map(|&id| self.mentions[id].iter().map(move |&it| (id, it)));
        all.filter(|&(_, var)| self.lambdas[var].is_none())
    }
}
