//! Checks the collector's rule in Cranelift's input: no register holds a value across a call that may
//! collect. The collector would neither see such a value nor update it.
//!
//! Nothing at all may be live across a call of Scheme code or of a primitive. The collector's own
//! routine keeps every register, so what is known to be no pointer may be live across that.

use cranelift_codegen::flowgraph::ControlFlowGraph;
use cranelift_codegen::ir::{Block, Function, Inst, Value};
use cranelift_codegen::isa::CallConv;
use rustc_hash::{FxHashMap, FxHashSet};

/// For each call of the collector's routine, the values that are no pointers.
pub type Collections = FxHashMap<Inst, Vec<Value>>;

pub fn verify(function: &Function, collections: &Collections) -> Result<(), String> {
    let (dfg, mut live_out) = (&function.dfg, live_on_leaving(function));
    for block in function.layout.blocks() {
        let mut live = live_out.remove(&block).unwrap_or_default();
        for inst in function.layout.block_insts(block).rev() {
            dfg.inst_results(inst).iter().for_each(|result| _ = live.remove(result));
            let signature = dfg.call_signature(inst).map(|it| &dfg.signatures[it]);
            let calls_scheme = signature.is_some_and(|it| it.call_conv == CallConv::Tail);
            let allowed = collections.get(&inst).map(Vec::as_slice).or(calls_scheme.then_some(&[]));
            if let Some(allowed) = allowed
                && let Some(value) = live.iter().find(|value| !allowed.contains(value))
            {
                return Err(format!(
                    "{value} stays in a register across `{}`",
                    dfg.display_inst(inst)
                ));
            }
            live.extend(dfg.inst_values(inst));
        }
    }
    Ok(())
}

/// Follows each use back to the block that makes the value.
fn live_on_leaving(function: &Function) -> FxHashMap<Block, FxHashSet<Value>> {
    let (dfg, layout) = (&function.dfg, &function.layout);
    let graph = ControlFlowGraph::with_function(function);
    let maker = |value: Value| match dfg.value_def(value).inst() {
        Some(inst) => layout.inst_block(inst),
        None => Some(dfg.value_def(value).unwrap_block()),
    };
    let mut live: FxHashMap<Block, FxHashSet<Value>> = FxHashMap::default();
    for user in layout.blocks() {
        for value in layout.block_insts(user).flat_map(|inst| dfg.inst_values(inst)) {
            let mut pending = vec![user];
            while let Some(block) = pending.pop() {
                if maker(value) != Some(block) {
                    let before = graph.pred_iter(block).map(|edge| edge.block);
                    pending.extend(before.filter(|&it| live.entry(it).or_default().insert(value)));
                }
            }
        }
    }
    live
}

#[cfg(test)]
mod tests {
    use cranelift_codegen::cursor::{Cursor, FuncCursor};
    use cranelift_codegen::ir::types::I64;
    use cranelift_codegen::ir::{InstBuilder, Signature};

    use super::*;

    /// A function that calls its parameter, and returns that from another block.
    fn holding_across_call(convention: CallConv) -> (Function, Inst, Value) {
        let mut function = Function::new();
        let signature = function.import_signature(Signature::new(convention));
        let [entry, exit] = [(); 2].map(|()| function.dfg.make_block());
        let held = function.dfg.append_block_param(entry, I64);
        let mut cursor = FuncCursor::new(&mut function);
        cursor.insert_block(entry);
        let call = cursor.ins().call_indirect(signature, held, &[]);
        cursor.ins().jump(exit, &[]);
        cursor.insert_block(exit);
        cursor.ins().return_(&[held]);
        (function, call, held)
    }

    #[test]
    fn only_what_is_no_pointer_outlives_a_collection() {
        let none = Collections::default();
        let problem = verify(&holding_across_call(CallConv::Tail).0, &none).unwrap_err();
        assert!(problem.starts_with("v0 stays in a register"), "{problem}");
        assert_eq!(verify(&holding_across_call(CallConv::SystemV).0, &none), Ok(()));

        let (function, call, held) = holding_across_call(CallConv::PreserveAll);
        assert!(verify(&function, &Collections::from_iter([(call, vec![])])).is_err());
        assert_eq!(verify(&function, &Collections::from_iter([(call, vec![held])])), Ok(()));
    }
}
