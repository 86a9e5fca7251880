//! Sets Cranelift up for the processor that the code is to run on.

use cranelift_codegen::isa::{self, OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use target_lexicon::Triple;

/// The levels of the x86-64 psABI. The first is the default.
pub const PROCESSORS: [&str; 4] = ["x86-64-v2", "x86-64-v3", "x86-64-v4", "native"];

const SETTINGS: [(&str, &str); 5] = [
    // Its optimiser would move values across calls, where the collector cannot see them.
    ("opt_level", "none"),
    ("enable_pinned_reg", "true"),
    ("preserve_frame_pointers", "true"),
    ("unwind_info", "false"),
    ("enable_probestack", "false"),
];

pub fn isa(processor: &str, verify: bool) -> Result<OwnedTargetIsa, String> {
    let mut flags = settings::builder();
    for (name, value) in
        SETTINGS.into_iter().chain([("enable_verifier", if verify { "true" } else { "false" })])
    {
        flags.set(name, value).map_err(|error| error.to_string())?;
    }
    let mut builder = isa::lookup(Triple::host()).map_err(|error| error.to_string())?;
    let has_version_3 = is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("fma")
        && is_x86_feature_detected!("lzcnt");
    let level = match processor {
        "native" => PROCESSORS[usize::from(has_version_3)],
        level => level,
    };
    builder.enable(level).map_err(|_| format!("unknown processor `{processor}`"))?;
    builder.finish(settings::Flags::new(flags)).map_err(|error| error.to_string())
}

/// The N of the x86-64-vN that `isa` is set up for, which an executable checks as it starts.
pub fn level(isa: &dyn TargetIsa) -> u64 {
    let flags = isa.isa_flags();
    let has = |name| flags.iter().any(|flag| flag.name == name && flag.as_bool() == Some(true));
    2 + u64::from(has("has_avx2")) + u64::from(has("has_avx512vl"))
}
