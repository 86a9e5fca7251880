//! Finds the memory limit that Linux's control groups put on this process, as a container or a
//! service's `MemoryMax=` does. A group's limit binds all the groups beneath it.
//!
//! Every program does this as it starts, so it reads few files, and names them with plain strings.

use std::fs;

/// What differs between the two versions of control groups. A system may use both at once.
struct Version {
    file_system: &'static str,
    /// Version 1 has a tree of groups for each controller. Version 2 has one, which names none.
    controller: &'static str,
    usual_mount: &'static str,
    limit_file: &'static str,
}

const VERSIONS: [Version; 2] = [
    Version {
        file_system: "cgroup",
        controller: "memory",
        usual_mount: "/sys/fs/cgroup/memory",
        limit_file: "memory.limit_in_bytes",
    },
    Version {
        file_system: "cgroup2",
        controller: "",
        usual_mount: "/sys/fs/cgroup",
        limit_file: "memory.max",
    },
];

/// The lowest limit, in bytes, or `usize::MAX`. `root` is put before the name of every file.
pub fn memory_limit(root: &str) -> usize {
    let groups = read(&format!("{root}/proc/self/cgroup"));
    let mut lowest = usize::MAX;
    for version in &VERSIONS {
        // Without `/proc`, a container still has its own limit at the top of the tree.
        let own = groups.lines().find_map(|line| version.group_in(line));
        if let Some(own) = own.or(groups.is_empty().then_some("")) {
            lowest = lowest.min(version.limit_on(own.trim_end_matches('/'), root));
        }
    }
    lowest
}

fn read(path: &str) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned()
}

impl Version {
    fn limit_on(&self, own: &str, root: &str) -> usize {
        let usual = format!("{root}{}", self.usual_mount);
        let mut lowest = self.lowest_above(own, &usual);
        // The list of mounts can be long, and slow to read.
        if lowest.is_none() {
            for line in read(&format!("{root}/proc/self/mountinfo")).lines() {
                if let Some((top, mount)) = self.mount_in(line)
                    && let Some(group) = own.strip_prefix(top.trim_end_matches('/'))
                {
                    lowest = lowest.or_else(|| self.lowest_above(group, &format!("{root}{mount}")));
                }
            }
        }
        lowest.unwrap_or(usize::MAX)
    }

    /// The lowest limit on `group` and the groups above it, or `None` if `mount` has no such group.
    fn lowest_above(&self, mut group: &str, mount: &str) -> Option<usize> {
        fs::metadata(format!("{mount}{group}")).ok()?;
        let mut lowest = usize::MAX;
        loop {
            let limit = read(&format!("{mount}{group}/{}", self.limit_file));
            lowest = lowest.min(limit.trim_ascii().parse().unwrap_or(usize::MAX));
            let Some((parent, _)) = group.rsplit_once('/') else { return Some(lowest) };
            group = parent;
        }
    }

    fn is_among(&self, controllers: &str) -> bool {
        controllers.split(',').any(|it| it == self.controller)
    }

    /// From a line such as `4:cpu,memory:/system.slice/a.service`.
    fn group_in<'a>(&self, line: &'a str) -> Option<&'a str> {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        self.is_among(controllers).then_some(group)
    }

    /// The topmost group that a mount shows, and where, from a line such as
    /// `40 36 0:36 /docker/a /sys/fs/cgroup/memory rw shared:9 - cgroup cgroup rw,memory`.
    fn mount_in(&self, line: &str) -> Option<(String, String)> {
        let mut fields = line.split(' ');
        let (top, mount) = (fields.nth(3)?, fields.next()?);
        fields.find(|&field| field == "-")?;
        let is_ours = fields.next()? == self.file_system
            && (self.controller.is_empty() || self.is_among(fields.nth(1)?));
        is_ours.then(|| (unescape(top), unescape(mount)))
    }
}

/// The list of mounts has a blank or a backslash in a name as a backslash and three octal digits.
fn unescape(mut name: &str) -> String {
    let mut plain = String::new();
    while let Some((before, after)) = name.split_once('\\')
        && let Some((digits, rest)) = after.split_at_checked(3)
        && let Ok(code) = u8::from_str_radix(digits, 8)
    {
        plain.push_str(before);
        plain.push(code.into());
        name = rest;
    }
    plain + name
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit_with(files: &[(&str, &str)]) -> Option<usize> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        Some(memory_limit(root.path().to_str().unwrap())).filter(|&it| it != usize::MAX)
    }

    #[test]
    fn the_lowest_limit_above_the_process_counts() {
        let limit = |slice, service| {
            limit_with(&[
                ("proc/self/cgroup", "0::/system.slice/a:b.service\n"),
                ("sys/fs/cgroup/system.slice/memory.max", slice),
                ("sys/fs/cgroup/system.slice/a:b.service/memory.max", service),
                ("sys/fs/cgroup/system.slice/other.service/memory.max", "1\n"),
            ])
        };
        assert_eq!(limit("max\n", "500\n"), Some(500));
        assert_eq!(limit("300\n", "500\n"), Some(300));
        assert_eq!(limit("max\n", "max\n"), None);
    }

    #[test]
    fn version_1_has_a_tree_for_memory() {
        let files = [
            ("proc/self/cgroup", "5:pids:/other\n4:cpu,memory:/jobs/7\n0::/\n"),
            ("proc/self/mountinfo", "4 3 0:6 / /cg\\040v1 rw - cgroup cgroup rw,cpu,memory\n"),
            ("cg v1/memory.limit_in_bytes", "9223372036854771712\n"),
            ("cg v1/jobs/memory.limit_in_bytes", "700\n"),
            ("cg v1/jobs/7/memory.limit_in_bytes", "800\n"),
            ("cg v1/other/memory.limit_in_bytes", "1\n"),
        ];
        assert_eq!(limit_with(&files), Some(700));
    }

    #[test]
    fn version_2_may_be_mounted_anywhere() {
        let files = [
            ("proc/self/cgroup", "0::/job\n"),
            ("proc/self/mountinfo", "4 3 0:6 / /groups rw shared:9 - cgroup2 none rw\n"),
            ("groups/job/memory.max", "400\n"),
        ];
        assert_eq!(limit_with(&files), Some(400));
    }

    #[test]
    fn a_container_sees_only_its_own_part_of_the_tree() {
        let mount = "4 3 0:6 /docker/a /sys/fs/cgroup/memory ro shared:9 - cgroup none rw,memory\n";
        let files = [
            ("proc/self/cgroup", "4:memory:/docker/a/worker\n"),
            ("proc/self/mountinfo", mount),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "900\n"),
            ("sys/fs/cgroup/memory/worker/memory.limit_in_bytes", "800\n"),
        ];
        assert_eq!(limit_with(&files), Some(800));
        assert_eq!(limit_with(&[("sys/fs/cgroup/memory.max", "600\n")]), Some(600));
    }
}
