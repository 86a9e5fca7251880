//! Refuses to start on a processor that lacks instructions which the compiled code may use.

use std::arch::x86_64::__cpuid;

use crate::exit::fatal;

/// What x86-64-v2 adds, with the bit of each in the first leaf of `cpuid`. That instruction is slow
/// in a virtual machine, and the standard library's detection runs it many times.
const VERSION_2: [(&str, u32); 6] =
    [("SSE3", 0), ("SSSE3", 9), ("CMPXCHG16B", 13), ("SSE4.1", 19), ("SSE4.2", 20), ("POPCNT", 23)];

/// `level` is the N of x86-64-vN.
pub(super) fn require(level: usize) {
    let present = __cpuid(1).ecx;
    let mut features = VERSION_2.map(|(name, bit)| (name, present >> bit & 1 == 1)).to_vec();
    let runs_version_2 = features.iter().all(|feature| feature.1);
    if level >= 3 {
        features.extend([
            ("AVX2", is_x86_feature_detected!("avx2")),
            ("BMI1", is_x86_feature_detected!("bmi1")),
            ("BMI2", is_x86_feature_detected!("bmi2")),
            ("FMA", is_x86_feature_detected!("fma")),
            ("LZCNT", is_x86_feature_detected!("lzcnt")),
        ]);
    }
    if level >= 4 {
        features.extend([
            ("AVX512DQ", is_x86_feature_detected!("avx512dq")),
            ("AVX512VL", is_x86_feature_detected!("avx512vl")),
        ]);
    }
    let missing: Vec<&str> = features.iter().filter(|it| !it.1).map(|it| it.0).collect();
    if !missing.is_empty() {
        let advice = match runs_version_2 {
            true => "build it again with an older --target-cpu, such as x86-64-v2",
            false => "Caper supports no processor older than x86-64-v2",
        };
        fatal(&format!(
            "this program needs an x86-64-v{level} processor, and this one lacks {}\n  {advice}",
            missing.join(", ")
        ));
    }
}
