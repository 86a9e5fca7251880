//! Finds the memory limit that Linux's control groups put on this process, as a container or a
//! service's `MemoryMax=` does. A group's limit binds all the groups beneath it.

use std::fs;
use std::path::Path;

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

/// The lowest limit, in bytes. `root` is the directory that holds `proc` and `sys`.
pub fn memory_limit(root: &Path) -> Option<usize> {
    let read = |path: &Path| {
        let bytes = fs::read(root.join(path.strip_prefix("/").unwrap_or(path)));
        String::from_utf8_lossy(&bytes.unwrap_or_default()).into_owned()
    };
    let [groups, mounts] =
        ["/proc/self/cgroup", "/proc/self/mountinfo"].map(|it| read(it.as_ref()));
    let mut lowest = None;
    for version in &VERSIONS {
        let own = Path::new(groups.lines().find_map(|it| version.group_in(it)).unwrap_or("/"));
        let mounted = mounts.lines().filter_map(|line| version.mount_in(line));
        for (top, mount) in mounted.chain([("/".into(), version.usual_mount.into())]) {
            for group in own.strip_prefix(top).into_iter().flat_map(Path::ancestors) {
                let limit = read(&Path::new(&mount).join(group).join(version.limit_file));
                lowest = lowest.into_iter().chain(limit.trim().parse::<usize>()).min();
            }
        }
    }
    lowest
}

impl Version {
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
        let (place, kind) = line.split_once(" - ")?;
        let mut kind = kind.split(' ');
        let is_ours = kind.next()? == self.file_system
            && (self.controller.is_empty() || self.is_among(kind.nth(1)?));
        let unescape = |path: &str| path.replace("\\040", " ").replace("\\134", "\\");
        let mut paths = place.split(' ').skip(3).map(unescape);
        paths.next().zip(paths.next()).filter(|_| is_ours)
    }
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
        memory_limit(root.path())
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
            ("cg v1/other/memory.limit_in_bytes", "1\n"),
        ];
        assert_eq!(limit_with(&files), Some(700));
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
