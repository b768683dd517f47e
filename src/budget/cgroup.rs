//! The memory that Linux control groups leave to this process. A container's limit is one of these.

use std::fs;
use std::path::{Component, Path, PathBuf};

/// The names of one version's files.
struct Version {
    /// Past `memory.high` the kernel slows the whole group to a crawl, which harms a host as much as a kill.
    limits: &'static [&'static str],
    usage: &'static str,
    /// The entries of `memory.stat` for caches, which the kernel gives up before it kills.
    caches: &'static [&'static str],
}

const FIRST: Version = Version {
    limits: &["memory.limit_in_bytes"],
    usage: "memory.usage_in_bytes",
    caches: &["total_active_file", "total_inactive_file"],
};
const SECOND: Version = Version {
    limits: &["memory.max", "memory.high"],
    usage: "memory.current",
    caches: &["active_file", "inactive_file", "slab_reclaimable"],
};
/// In the first version's `memory.stat`: the least limit of all ancestors, also of those that are not mounted.
const INHERITED_LIMIT: &str = "hierarchical_memory_limit";

/// The least room under any limit of the process's groups and their ancestors. `root` is `/` outside tests.
pub(super) fn room(root: &Path) -> Option<u64> {
    let groups = fs::read_to_string(root.join("proc/self/cgroup")).ok()?;
    let mounts = fs::read(root.join("proc/self/mountinfo")).ok()?;
    let mut rooms = Vec::new();
    for line in String::from_utf8_lossy(&mounts).lines() {
        let Some((version, top, own)) = folders(line, &groups, root) else { continue };
        let ancestors = own.ancestors().take_while(|folder| folder.starts_with(&top));
        rooms.extend(ancestors.filter_map(|folder| room_in(folder, version)));
    }
    rooms.into_iter().min()
}

/// For a line of `mountinfo` that mounts a memory controller: its top folder, and that of the process's group.
fn folders(mount: &str, groups: &str, root: &Path) -> Option<(&'static Version, PathBuf, PathBuf)> {
    let (place, system) = mount.split_once(" - ")?;
    let has_memory = |list: &str| list.split(',').any(|name| name == "memory");
    let is_first = match system.split(' ').collect::<Vec<_>>()[..] {
        ["cgroup2", ..] => false,
        ["cgroup", _, options] if has_memory(options) => true,
        _ => return None,
    };
    let group = groups.lines().find_map(|line| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        if is_first { has_memory(controllers) } else { controllers.is_empty() }.then_some(path)
    })?;
    let mut fields = place.split(' ').skip(3).map(|field| field.replace("\\040", " ").replace("\\134", "\\"));
    let (mounted_group, mount_point) = (fields.next()?, fields.next()?);
    let top = root.join(mount_point.trim_start_matches('/'));
    let goes_up = |step: Component| matches!(step, Component::RootDir | Component::ParentDir);
    let own = match Path::new(group).strip_prefix(&mounted_group) {
        Ok(below) if !below.components().any(goes_up) => top.join(below),
        // From inside a namespace, a group above it shows as `/..`, and the way down from there is hidden.
        Err(_) if Path::new(&mounted_group).components().all(goes_up) => top.clone(),
        // The mount shows another group, whose limits are not ours.
        _ => return None,
    };
    Some((if is_first { &FIRST } else { &SECOND }, top, own))
}

fn room_in(folder: &Path, version: &Version) -> Option<u64> {
    let number = |name: &str| fs::read_to_string(folder.join(name)).ok()?.trim().parse::<u64>().ok();
    let statistics = fs::read_to_string(folder.join("memory.stat")).unwrap_or_default();
    let entry =
        |name: &str| statistics.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' ')?.parse().ok());
    let limit: u64 = version.limits.iter().filter_map(|name| number(name)).chain(entry(INHERITED_LIMIT)).min()?;
    let cached: u64 = version.caches.iter().filter_map(|name| entry(name)).sum();
    let used = number(version.usage).unwrap_or(0).saturating_sub(cached);
    Some(limit.saturating_sub(used))
}
