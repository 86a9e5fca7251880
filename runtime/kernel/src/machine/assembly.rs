//! All of the runtime's assembly: the glue between compiled code and Rust, and the transfers of
//! control that Rust cannot express.
//!
//! Compiled code keeps nothing in registers across a call, so all but `rax` and `xmm0`, which hold
//! a result, are free here. The exceptions are the two routines that promise to preserve
//! everything.

use std::arch::naked_asm;
use std::mem::offset_of;

use caper_abi::machine::Registers;
use caper_abi::object::{LENGTH_SHIFT, field};
use caper_abi::primitive::{Effect, Primitive};
use caper_abi::types::Types;
use caper_abi::word::{self, WORD_BYTES};

use super::{State, arguments, entry, stack};
use crate::heap;

pub const LIMIT: usize = offset_of!(Registers, allocation_limit);
pub const ALLOCATION: usize = offset_of!(State, allocation_pointer);
pub const FRAME: usize = offset_of!(State, frame_pointer);
const ARGUMENTS: usize = offset_of!(Registers, argument_buffer);
const BARRIER: usize = offset_of!(State, barrier);
const CAPTURED: usize = offset_of!(State, captured_frames);
const WATERMARK: usize = offset_of!(State, watermark);
const WATERMARK_RETURN: usize = offset_of!(State, watermark_return);

const fn object_field(index: usize) -> isize {
    (index * WORD_BYTES) as isize - word::OBJECT_TAG as isize
}
const CODE: isize = (field::CLOSURE_CODE * WORD_BYTES) as isize - word::CLOSURE_TAG as isize;

/// Opens a frame, and tells Rust where it and the allocation pointer are.
#[doc(hidden)]
#[macro_export]
macro_rules! leave_scheme {
    () => {
        "push rbp
         mov rbp, rsp
         mov [rip + caper_machine + {allocation}], r15
         mov [rip + caper_machine + {frame}], rbp"
    };
}

/// Defines the code that compiled Scheme calls in order to run a primitive's Rust `adapter`.
#[doc(hidden)]
#[macro_export]
macro_rules! primitive_entry {
    (unsafe($symbol:expr, $adapter:path)) => {
        #[allow(unsafe_code)]
        #[unsafe(naked)]
        #[unsafe(export_name = $symbol)]
        unsafe extern "C" fn entry() {
            std::arch::naked_asm!(
                $crate::leave_scheme!(),
                "call {adapter}",
                "mov r15, [rip + caper_machine + {allocation}]",
                "cmp r15, [rip + caper_machine + {limit}]",
                "jae {slow}",
                "pop rbp",
                "ret",
                allocation = const $crate::machine::assembly::ALLOCATION,
                frame = const $crate::machine::assembly::FRAME,
                limit = const $crate::machine::assembly::LIMIT,
                adapter = sym $adapter,
                slow = sym $crate::machine::assembly::finish_primitive,
            )
        }
    };
}

/// Saves and restores every register that a Rust function may change, keeping the stack aligned.
macro_rules! preserving_registers {
    ($call:literal) => {
        concat!(
            ".irp name, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11\n push \\name\n .endr\n",
            "sub rsp, 136\n",
            ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15\n movsd [rsp + 8 * \\n], xmm\\n\n .endr\n",
            $call,
            "\n.irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15\n movsd xmm\\n, [rsp + 8 * \\n]\n .endr\n",
            "add rsp, 136\n",
            ".irp name, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax\n pop \\name\n .endr",
        )
    };
}

/// Switches to the Scheme stack, whose first return address is the first barrier, and runs `code`.
#[unsafe(naked)]
pub(super) unsafe extern "C" fn enter(code: usize, stack_base: usize) -> ! {
    naked_asm!(
        "mov rsp, rsi",
        "lea rax, [rsp - 8]",
        "mov [rip + caper_machine + {barrier}], rax",
        "mov r15, [rip + caper_machine + {allocation}]",
        "xor ebp, ebp",
        "call rdi",
        "ud2",
        barrier = const BARRIER,
        allocation = const ALLOCATION,
    )
}

/// Abandons whatever compiled code was doing, and calls the restart thunk on an empty stack.
#[unsafe(naked)]
pub(super) extern "C" fn restart(stack_base: usize) -> ! {
    naked_asm!(
        "mov rsp, rdi",
        "xor ebp, ebp",
        "push rbp",
        leave_scheme!(),
        "call {after_abandoning}",
        "mov r15, [rip + caper_machine + {allocation}]",
        "pop rbp",
        "mov rdi, rax",
        "xor esi, esi",
        "jmp [rdi + {code}]",
        after_abandoning = sym entry::after_abandoning,
        allocation = const ALLOCATION,
        frame = const FRAME,
        code = const CODE,
    )
}

/// The end of a primitive's entry code, when there is an error to raise or garbage to collect.
///
/// # Safety
/// Only that code may jump here.
#[unsafe(naked)]
pub unsafe extern "C" fn finish_primitive() {
    naked_asm!(
        "mov rdi, rax",
        "call {after_primitive}",
        "test rdx, rdx",
        "jnz {call_handler}",
        "mov r15, [rip + caper_machine + {allocation}]",
        "pop rbp",
        "ret",
        after_primitive = sym entry::after_primitive,
        call_handler = sym call_failure_handler,
        allocation = const ALLOCATION,
    )
}

#[unsafe(naked)]
#[unsafe(no_mangle)]
extern "C" fn caper_fail() {
    naked_asm!(
        leave_scheme!(),
        "call {check_failed}",
        "jmp {call_handler}",
        allocation = const ALLOCATION,
        frame = const FRAME,
        check_failed = sym entry::check_failed,
        call_handler = sym call_failure_handler,
    )
}

/// Closes the frame and calls the handler in `rax`, as if the failing code had called it.
#[unsafe(naked)]
extern "C" fn call_failure_handler() {
    naked_asm!(
        "mov r15, [rip + caper_machine + {allocation}]",
        "pop rbp",
        "mov rdi, rax",
        "mov eax, 4",
        "jmp {call_buffered}",
        allocation = const ALLOCATION,
        call_buffered = sym call_with_buffered_arguments,
    )
}

/// Calls the procedure in `rdi` with the `rax` arguments in the argument buffer.
#[unsafe(naked)]
extern "C" fn call_with_buffered_arguments() {
    naked_asm!(
        "mov rsi, rax",
        "mov rax, [rip + caper_machine + {arguments}]",
        "mov rdx, [rax]",
        "mov rcx, [rax + 8]",
        "mov r8, [rax + 16]",
        "mov r9, [rax + 24]",
        "jmp [rdi + {code}]",
        arguments = const ARGUMENTS,
        code = const CODE,
    )
}

#[unsafe(naked)]
#[unsafe(no_mangle)]
extern "C" fn caper_collect() {
    naked_asm!(
        leave_scheme!(),
        preserving_registers!("call {at_limit}"),
        "mov r15, [rip + caper_machine + {allocation}]",
        "pop rbp",
        "ret",
        allocation = const ALLOCATION,
        frame = const FRAME,
        at_limit = sym entry::at_limit,
    )
}

#[unsafe(naked)]
#[unsafe(no_mangle)]
extern "C" fn caper_remember() {
    naked_asm!(
        "push rbp",
        "mov rbp, [rip + caper_machine + {next}]",
        "mov [rbp], rdi",
        "add rbp, 8",
        "mov [rip + caper_machine + {next}], rbp",
        "cmp rbp, [rip + caper_machine + {end}]",
        "jae 2f",
        "pop rbp",
        "ret",
        "2:",
        preserving_registers!("call {make_room}"),
        "pop rbp",
        "ret",
        next = const offset_of!(State, remembered_next),
        end = const offset_of!(State, remembered_end),
        make_room = sym heap::make_room_to_remember,
    )
}

/// Returned to in place of the frame at the watermark. Moves the watermark further down, then goes
/// on.
#[unsafe(naked)]
pub(super) extern "C" fn pass_watermark() {
    naked_asm!(
        "mov r11, [rip + caper_machine + {saved}]",
        "mov qword ptr [rip + caper_machine + {watermark}], 0",
        "mov r10, rbp",
        "mov r9d, {step}",
        "2:",
        "lea r8, [r10 + 8]",
        "cmp r8, [rip + caper_machine + {barrier}]",
        "je 3f",
        "mov r10, [r10]",
        "dec r9d",
        "jnz 2b",
        "mov [rip + caper_machine + {watermark}], r8",
        "mov r9, [r8]",
        "mov [rip + caper_machine + {saved}], r9",
        "lea r9, [rip + {this}]",
        "mov [r8], r9",
        "3:",
        "jmp r11",
        saved = const WATERMARK_RETURN,
        watermark = const WATERMARK,
        barrier = const BARRIER,
        step = const 4 * stack::WATERMARK_STEP,
        this = sym pass_watermark,
    )
}

/// Returned to in place of the frame at the barrier.
#[unsafe(naked)]
pub(super) extern "C" fn pass_barrier() {
    naked_asm!(
        "mov rdi, [rip + caper_machine + {captured}]",
        "jmp {return_to}",
        captured = const CAPTURED,
        return_to = sym return_to_segment,
    )
}

/// Returns `rax` to the newest frame of the segment in `rdi`.
#[unsafe(naked)]
extern "C" fn return_to_segment() {
    naked_asm!(
        "mov rsi, [rdi + {address}]",
        "mov rbp, [rdi + {pointer}]",
        "jmp {reinstate}",
        address = const object_field(field::FRAMES_ADDRESS),
        pointer = const object_field(field::FRAMES_POINTER),
        reinstate = sym reinstate,
    )
}

/// Makes the segment in `rdi` the whole of the stack, and returns `rax` through the slot at `rsi`.
#[unsafe(naked)]
extern "C" fn reinstate() {
    naked_asm!(
        "mov rsp, [rdi + {address}]",
        "mov r8, [rdi + {next}]",
        "mov [rip + caper_machine + {captured}], r8",
        "mov qword ptr [rip + caper_machine + {watermark}], 0",
        "mov r9, [rdi + {header}]",
        "shr r9, {length_shift}",
        "sub r9, {other_fields}",
        "lea r8, [rsp + 8 * r9]",
        "mov [rip + caper_machine + {barrier}], r8",
        "lea r10, [rip + {pass_barrier}]",
        "mov [r8], r10",
        // Frames keep the stack aligned to 16 bytes, so the words come in pairs.
        "2:",
        "mov r8, [rdi + 8 * r9 + {words} - 8]",
        "mov r10, [rdi + 8 * r9 + {words} - 16]",
        "mov [rsp + 8 * r9 - 8], r8",
        "mov [rsp + 8 * r9 - 16], r10",
        "sub r9, 2",
        "jnz 2b",
        "mov rsp, rsi",
        "pop r8",
        "jmp r8",
        header = const object_field(field::HEADER),
        next = const object_field(field::FRAMES_NEXT),
        address = const object_field(field::FRAMES_ADDRESS),
        words = const object_field(field::FRAMES_WORDS),
        other_fields = const field::FRAMES_WORDS - 1,
        length_shift = const LENGTH_SHIFT,
        captured = const CAPTURED,
        watermark = const WATERMARK,
        barrier = const BARRIER,
        pass_barrier = sym pass_barrier,
    )
}

/// Defines the primitives that transfer control. They trust the library to pass the right types.
macro_rules! control_primitives {
    ($(
        #[doc = $help:literal]
        $name:literal => $effect:ident fn $function:ident($($parameter:ident),*) -> $result:ident {
            $($assembly:tt)*
        }
    )*) => {
        $(
            #[doc = $help]
            #[unsafe(naked)]
            #[unsafe(no_mangle)]
            extern "C" fn $function() {
                naked_asm!($($assembly)*)
            }
        )*

        pub(crate) const CONTROL_PRIMITIVES: &[Primitive] = &[$(Primitive {
            name: $name,
            symbol: stringify!($function),
            parameters: &[$(Types::$parameter),*],
            result: Types::$result,
            effect: Effect::$effect,
            help: $help,
        }),*];
    };
}

control_primitives! {
    /// Calls a procedure with the frames of the current continuation.
    "%call-with-frames" => Capture fn caper_call_with_frames(PROCEDURE) -> ANY {
        leave_scheme!(),
        "mov rbx, rdi",
        "call {capture}",
        "mov r15, [rip + caper_machine + {allocation}]",
        "pop rbp",
        "mov rdi, rbx",
        "mov esi, 1",
        "mov rdx, rax",
        "jmp [rdi + {code}]",
        allocation = const ALLOCATION,
        frame = const FRAME,
        capture = sym stack::capture,
        code = const CODE,
    }

    /// Abandons the current continuation, and returns a value to the given frames.
    "%resume" => Control fn caper_resume(ANY, ANY) -> NONE {
        "mov rax, rsi",
        "jmp {return_to}",
        return_to = sym return_to_segment,
    }

    /// Abandons the current continuation, and calls a thunk that returns to the given frames.
    "%call-in-frames" => Control fn caper_call_in_frames(ANY, PROCEDURE) -> NONE {
        "mov rsp, [rdi + {address}]",
        "mov rbp, [rdi + {pointer}]",
        "mov [rip + caper_machine + {captured}], rdi",
        "mov [rip + caper_machine + {barrier}], rsp",
        "mov qword ptr [rip + caper_machine + {watermark}], 0",
        "lea rax, [rip + {pass_barrier}]",
        "mov [rsp], rax",
        "mov rdi, rsi",
        "xor esi, esi",
        "jmp [rdi + {code}]",
        address = const object_field(field::FRAMES_ADDRESS),
        pointer = const object_field(field::FRAMES_POINTER),
        captured = const CAPTURED,
        barrier = const BARRIER,
        watermark = const WATERMARK,
        pass_barrier = sym pass_barrier,
        code = const CODE,
    }

    /// Calls a procedure with two fixnums that mark the current continuation, copying nothing.
    "%call-with-escape-point" => Control fn caper_call_with_escape_point(PROCEDURE) -> ANY {
        "mov esi, 2",
        "mov rdx, rsp",
        "mov rcx, rbp",
        "jmp [rdi + {code}]",
        code = const CODE,
    }

    /// Returns a value to an escape point, which must still be part of the current continuation.
    "%escape" => Control fn caper_escape(FIXNUM, FIXNUM, ANY) -> NONE {
        "mov rbx, rdi",
        "mov rbp, rsi",
        "push rdx",
        "call {unwind_to}",
        "mov rdi, rax",
        "mov rsi, rbx",
        "pop rax",
        "cmp rdi, {no_segment}",
        "jne {reinstate}",
        "mov rsp, rbx",
        "pop r8",
        "jmp r8",
        unwind_to = sym stack::unwind_to,
        no_segment = const word::FALSE,
        reinstate = sym reinstate,
    }

    /// Calls a procedure with the elements of a proper list.
    "%apply" => Control fn caper_apply(PROCEDURE, LIST) -> ANY {
        "push rdi",
        "mov rdi, rsi",
        "call {spread}",
        "pop rdi",
        "jmp {call_buffered}",
        spread = sym arguments::spread_list,
        call_buffered = sym call_with_buffered_arguments,
    }

    /// Calls a procedure with the values that a result stands for.
    "%apply-values" => Control fn caper_apply_values(PROCEDURE, ANY) -> ANY {
        "push rdi",
        "mov rdi, rsi",
        "call {spread}",
        "pop rdi",
        "jmp {call_buffered}",
        spread = sym arguments::spread_values,
        call_buffered = sym call_with_buffered_arguments,
    }
}
