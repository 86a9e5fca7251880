//! Writes the object file: every function's code, the literals, the globals, and the descriptor that
//! leads the runtime to them all.

mod tables;

use std::mem::offset_of;

use caper_abi::machine::symbol;
use caper_abi::program::{self as abi, Descriptor};
use caper_abi::word::{self, WORD_BYTES};
use caper_syntax::Sources;
use cranelift_codegen::binemit::Reloc;
use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::{self, InstBuilder, types::I64};
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_module::{
    DataDescription, DataId, FuncId, Linkage, Module, ModuleError, ModuleReloc,
};
use cranelift_object::{ObjectBuilder, ObjectModule};
use rustc_hash::FxHashMap;

use self::tables::Tables;
use crate::codegen::{Code, Target};
use crate::cps::{Function, FunctionId, Program};
use crate::literals::{Datum, Literals};

const FUNCTION_ALIGNMENT: u64 = 32;

type ModuleResult<T> = Result<T, Box<ModuleError>>;

/// What goes into an object file.
pub struct Contents<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
    pub literals: &'a Literals,
    pub code: &'a [(FunctionId, Code)],
    /// Whether to define `main`, and not leave it to a host to start the program.
    pub standalone: bool,
    pub latin_1: bool,
    pub folds_case: bool,
}

pub fn write(isa: OwnedTargetIsa, contents: &Contents) -> Result<Vec<u8>, String> {
    let assemble = || -> ModuleResult<ObjectModule> {
        let builder = ObjectBuilder::new(isa, "scheme", cranelift_module::default_libcall_names())?;
        let mut writer = Writer::new(ObjectModule::new(builder), contents)?;
        writer.code(contents)?;
        let descriptor = writer.data(contents)?;
        if contents.standalone {
            writer.main(descriptor)?;
        }
        Ok(writer.module)
    };
    assemble()
        .map_err(|error| error.to_string())?
        .finish()
        .emit()
        .map_err(|error| error.to_string())
}

/// The name that debuggers and profilers show. Its number keeps it apart from every other symbol.
pub fn function_symbol(id: FunctionId, function: &Function) -> String {
    let unnamed = if id == FunctionId::TOP_LEVEL { "top-level" } else { "lambda" };
    let name = function.name.map_or(unnamed, |name| name.as_str());
    format!("{}.{}", name.replace(['\0', '@'], "_"), id.0)
}

struct Writer {
    module: ObjectModule,
    functions: FxHashMap<FunctionId, FuncId>,
    registers: DataId,
    globals: DataId,
    literals: DataId,
}

impl Writer {
    fn new(mut module: ObjectModule, contents: &Contents) -> ModuleResult<Writer> {
        // The linker has no use for signatures.
        let signature = module.make_signature();
        let mut functions = FxHashMap::default();
        for &(id, _) in contents.code {
            let name = function_symbol(id, &contents.program.functions[id]);
            functions.insert(id, module.declare_function(&name, Linkage::Local, &signature)?);
        }
        Ok(Writer {
            registers: module.declare_data(symbol::REGISTERS, Linkage::Import, true, false)?,
            globals: module.declare_data("caper_globals", Linkage::Local, true, false)?,
            literals: module.declare_data("caper_literals", Linkage::Local, true, false)?,
            functions,
            module,
        })
    }

    fn import(&mut self, name: &str) -> ModuleResult<FuncId> {
        Ok(self.module.declare_function(name, Linkage::Import, &self.module.make_signature())?)
    }

    /// A variadic C function learns from `al` how many float registers to save, and Cranelift
    /// cannot set that. So the call goes through `mov al, 8; jmp name`.
    fn variadic_entry(&mut self, name: &str) -> ModuleResult<FuncId> {
        const CODE: [u8; 7] = [0xB0, 8, 0xE9, 0, 0, 0, 0];
        let own_name = format!("{name}.variadic");
        let is_new = self.module.get_name(&own_name).is_none();
        let id = self.module.declare_function(
            &own_name,
            Linkage::Local,
            &self.module.make_signature(),
        )?;
        if is_new {
            let name = self.import(name)?.into();
            let jump = ModuleReloc { offset: 3, kind: Reloc::X86CallPLTRel4, name, addend: -4 };
            self.module.define_function_bytes(id, 8, &CODE, &[jump])?;
        }
        Ok(id)
    }

    fn code(&mut self, contents: &Contents) -> ModuleResult<()> {
        for (id, code) in contents.code {
            let mut relocations = Vec::new();
            for reference in &code.references {
                let name = match reference.target {
                    Target::Function(id) => self.functions[&id].into(),
                    Target::Import(name) => self.import(name)?.into(),
                    Target::Variadic(name) => self.variadic_entry(name)?.into(),
                    Target::Registers => self.registers.into(),
                    Target::Globals => self.globals.into(),
                    Target::Literals => self.literals.into(),
                };
                let (offset, kind, addend) = (reference.offset, reference.kind, reference.addend);
                relocations.push(ModuleReloc { offset, kind, name, addend });
            }
            self.module.define_function_bytes(
                self.functions[id],
                FUNCTION_ALIGNMENT,
                &code.bytes,
                &relocations,
            )?;
        }
        Ok(())
    }

    /// Returns the descriptor.
    fn data(&mut self, contents: &Contents) -> ModuleResult<DataId> {
        let Contents { program, literals, .. } = *contents;
        let mut tables = Tables::new(contents.sources, &program.origins);
        contents
            .code
            .iter()
            .for_each(|(id, code)| tables.add_procedure(*id, &program.functions[*id], code));
        let symbols: Vec<u32> =
            literals.symbols.values().iter().map(|it| tables.text(it.as_str())).collect();

        let procedures = self.module.declare_anonymous_data(true, false)?;
        let globals = vec![Datum::Word(word::UNBOUND); program.globals.len()];
        for (id, data) in [
            (procedures, &tables.procedures),
            (self.globals, &globals),
            (self.literals, &literals.data),
        ] {
            self.module.define_data(id, &self.describe(data))?;
        }
        let procedure_count = tables.procedures.len() * WORD_BYTES / size_of::<abi::Procedure>();
        let pointers = [
            (offset_of!(Descriptor, procedures), (procedures, procedure_count)),
            (offset_of!(Descriptor, globals), (self.globals, globals.len())),
            (offset_of!(Descriptor, literals), (self.literals, literals.data.len())),
            (offset_of!(Descriptor, sites), self.table::<abi::Site>(bytes(&tables.sites))?),
            (offset_of!(Descriptor, origins), self.table::<abi::Origin>(bytes(&tables.origins))?),
            (offset_of!(Descriptor, slot_sets), self.table::<u32>(bytes(&tables.slot_sets))?),
            (offset_of!(Descriptor, symbols), self.table::<abi::Text>(bytes(&symbols))?),
            (offset_of!(Descriptor, texts), self.table::<u8>(tables.texts)?),
        ];

        let exits =
            program.functions.iter().flat_map(|it| &it.conts).map(|cont| cont.exit.args.len());
        let mut fields = vec![Datum::Word(0); size_of::<Descriptor>() / WORD_BYTES];
        let mut set = |offset: usize, datum: Datum| fields[offset / WORD_BYTES] = datum;
        set(offset_of!(Descriptor, entry), Datum::Code(FunctionId::TOP_LEVEL));
        set(offset_of!(Descriptor, record_definitions), literals.record_definitions);
        set(offset_of!(Descriptor, most_arguments), Datum::Word(exits.max().unwrap_or(0) as u64));
        set(offset_of!(Descriptor, latin_1), Datum::Word(contents.latin_1.into()));
        set(offset_of!(Descriptor, folds_case), Datum::Word(contents.folds_case.into()));
        let level = crate::target::level(self.module.isa());
        set(offset_of!(Descriptor, processor_level), Datum::Word(level));
        for (offset, (_, length)) in pointers {
            set(offset + offset_of!(abi::Table, length), Datum::Word(length as u64));
        }
        let mut description = self.describe(&fields);
        for (offset, (table, _)) in pointers {
            let table = self.module.declare_data_in_data(table, &mut description);
            description.write_data_addr(
                (offset + offset_of!(abi::Table, address)) as u32,
                table,
                0,
            );
        }
        let descriptor = self.module.declare_data(symbol::PROGRAM, Linkage::Export, true, false)?;
        self.module.define_data(descriptor, &description)?;
        Ok(descriptor)
    }

    /// Defines a read-only table of `T`, and returns it with its length.
    fn table<T>(&mut self, bytes: Vec<u8>) -> ModuleResult<(DataId, usize)> {
        let (id, length) =
            (self.module.declare_anonymous_data(false, false)?, bytes.len() / size_of::<T>());
        self.module.define_data(id, &aligned(bytes))?;
        Ok((id, length))
    }

    fn describe(&self, data: &[Datum]) -> DataDescription {
        let word = |datum: &Datum| if let Datum::Word(word) = datum { *word } else { 0 };
        let mut description = aligned(data.iter().map(word).flat_map(u64::to_le_bytes).collect());
        let literals = self.module.declare_data_in_data(self.literals, &mut description);
        for (offset, datum) in (0..).step_by(WORD_BYTES).zip(data) {
            match *datum {
                Datum::Word(_) => {}
                Datum::Pointer(to) => description.write_data_addr(offset, literals, to as i64),
                Datum::Code(id) => {
                    let code =
                        self.module.declare_func_in_data(self.functions[&id], &mut description);
                    description.write_function_addr(offset, code);
                }
            }
        }
        description
    }

    fn main(&mut self, descriptor: DataId) -> ModuleResult<()> {
        let mut signature = self.module.make_signature();
        let main = self.module.declare_function("main", Linkage::Export, &signature)?;
        let mut context = self.module.make_context();
        signature.params.push(ir::AbiParam::new(I64));
        let start = self.module.declare_function(symbol::START, Linkage::Import, &signature)?;
        let start = self.module.declare_func_in_func(start, &mut context.func);
        context.func.dfg.ext_funcs[start].colocated = true;
        let descriptor = self.module.declare_data_in_func(descriptor, &mut context.func);

        let block = context.func.dfg.make_block();
        let mut cursor = FuncCursor::new(&mut context.func);
        cursor.insert_block(block);
        let descriptor = cursor.ins().symbol_value(I64, descriptor);
        cursor.ins().call(start, &[descriptor]);
        cursor.ins().return_(&[]);
        Ok(self.module.define_function(main, &mut context)?)
    }
}

fn bytes(fields: &[u32]) -> Vec<u8> {
    fields.iter().flat_map(|field| field.to_le_bytes()).collect()
}

fn aligned(bytes: Vec<u8>) -> DataDescription {
    let mut description = DataDescription::new();
    description.define(bytes.into());
    description.set_align(WORD_BYTES as u64);
    description
}
