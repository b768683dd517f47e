use std::fs;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::*;
use crate::error::{Error, ErrorKind, Resource, Result};

fn threaded(threads: usize) -> Budget {
    Budget::new(&Allowance { extra_threads: threads - 1, ..Allowance::default() })
}

fn spend_for_ever(budget: &Budget) -> Result<()> {
    loop {
        budget.spend(1000)?;
    }
}

#[test]
fn an_attempt_gives_up_at_its_fuel_and_the_call_goes_on() {
    let budget = Budget::unlimited();
    assert_eq!(budget.attempt(5000, || budget.spend(4999)).unwrap(), Some(()));
    assert_eq!(budget.attempt(5000, || spend_for_ever(&budget)).unwrap(), None);
    assert_eq!(budget.work.get(), 9999);
    budget.spend(1 << 40).unwrap();
}

#[test]
fn an_inner_attempt_does_not_hide_the_end_of_an_outer_one() {
    let budget = Budget::unlimited();
    let outer = budget.attempt(5000, || budget.attempt(1 << 30, || spend_for_ever(&budget)));
    assert_eq!(outer.unwrap(), None);
}

#[test]
fn an_attempt_does_not_hide_a_limit_of_the_call() {
    let budget = Budget::new(&Allowance { cells: Some(3), ..Allowance::default() });
    let error = budget.attempt(1 << 30, || budget.add_cells(4)).unwrap_err();
    assert_eq!(error.resource(), Some(Resource::Cells));
    assert!(budget.spend(1).is_err());
}

#[test]
fn a_reservation_past_the_limit_ends_an_attempt_but_not_the_call() {
    let budget = Budget::new(&Allowance { memory: Some(8 << 20), ..Allowance::default() });
    assert_eq!(budget.attempt(1 << 30, || budget.reserve(9 << 20, 1)).unwrap(), None);
    budget.reserve(7 << 20, 1).unwrap();
    assert_eq!(budget.reserve(9 << 20, 1).unwrap_err().resource(), Some(Resource::Memory));
}

#[test]
#[cfg(feature = "capi")]
fn a_call_stops_early_enough_to_free_what_it_holds() {
    let limit = Duration::from_secs(1000);
    let budget = Budget::new(&Allowance { time: Some(limit), ..Allowance::default() });
    let almost = limit - Duration::from_millis(20);
    budget.check_time(almost).unwrap();
    let held: Vec<Box<u64>> = (0..1_000_000).map(Box::new).collect();
    assert_eq!(budget.check_time(almost).unwrap_err().resource(), Some(Resource::Time));
    drop(held);
}

#[test]
fn a_loop_gives_its_results_in_order_and_its_first_error() {
    for threads in [1, 4] {
        let slow_square = |index: usize, _: &Budget| {
            std::thread::sleep(Duration::from_micros(200));
            Ok(index * index)
        };
        assert!(threaded(threads).map(50, slow_square).unwrap().into_iter().eq((0..50).map(|index| index * index)));
        let failing = |index: usize, budget: &Budget| match index {
            ..20 => slow_square(index, budget),
            _ => Err(Error::input(index.to_string())),
        };
        assert_eq!(threaded(threads).map(50, failing).unwrap_err().to_string(), "20");
    }
}

#[test]
fn a_memo_computes_once_and_tries_again_after_a_failure() {
    let (memo, calls, budget) = (Memo::<u8, u8>::default(), AtomicUsize::new(0), threaded(4));
    assert!(memo.get_or_compute(&1, &budget, || Err(Error::input("no"))).is_err());
    let compute = || {
        calls.fetch_add(1, Relaxed);
        Ok(7)
    };
    assert_eq!(budget.map(20, |_, budget| memo.get_or_compute(&1, budget, compute)).unwrap(), [7; 20]);
    assert_eq!(calls.into_inner(), 1);
}

#[test]
fn deep_steps_outgrow_a_small_stack() {
    fn descend(depth: usize) -> Result<usize> {
        let frame = std::hint::black_box([1u8; 1000]);
        Ok(if depth == 0 { 0 } else { deep(|| descend(depth - 1))? + usize::from(frame[depth % 1000]) })
    }
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(|| descend(30_000));
    assert_eq!(thread.unwrap().join().unwrap().unwrap(), 30_000);
}

#[test]
fn a_stack_that_the_system_refuses_is_a_limit_on_memory() {
    let error = with_variables(usize::MAX >> 12, || Ok(())).unwrap_err();
    assert_eq!((error.kind(), error.resource()), (ErrorKind::Limit, Some(Resource::Memory)));
}

/// The room that a file system with these files gives.
fn cgroup_room(name: &str, files: &[(&str, &str)]) -> Option<u64> {
    let root = std::env::temp_dir().join(format!("eccad-{name}-{}", std::process::id()));
    for (path, text) in files {
        fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
        fs::write(root.join(path), text).unwrap();
    }
    let room = cgroup::room(&root);
    fs::remove_dir_all(root).unwrap();
    room
}

#[test]
fn the_tightest_ancestor_of_a_control_group_counts_without_its_file_cache() {
    let mut files = vec![
        ("proc/self/cgroup", "0::/pod/job\n"),
        (
            "proc/self/mountinfo",
            "1 0 8:1 / / rw - ext4 /dev/a rw\n2 1 0:2 / /sys/c\\040g rw shared:4 - cgroup2 none rw\n",
        ),
        ("sys/c g/pod/job/memory.max", "max\n"),
        ("sys/memory.max", "1\n"),
    ];
    assert_eq!(cgroup_room("unlimited", &files), None);
    files.extend([
        ("sys/c g/memory.max", "5000\n"),
        ("sys/c g/pod/memory.max", "1000\n"),
        ("sys/c g/pod/memory.current", "900\n"),
        ("sys/c g/pod/memory.stat", "anon 600\nactive_file 100\ninactive_file 200\n"),
    ]);
    assert_eq!(cgroup_room("second", &files), Some(400));
    files.push(("sys/c g/pod/memory.stat", "anon 550\nactive_file 100\ninactive_file 200\nslab_reclaimable 50\n"));
    assert_eq!(cgroup_room("slab", &files), Some(450));
    files.push(("sys/c g/pod/memory.high", "800\n"));
    assert_eq!(cgroup_room("high", &files), Some(250));
}

#[test]
fn a_container_sees_its_first_version_group_at_the_mount_point() {
    let mut files = vec![
        ("proc/self/cgroup", "5:cpu:/other\n4:memory:/box/7\n"),
        ("proc/self/mountinfo", "2 1 0:2 /box/7 /sys/memory ro - cgroup cgroup rw,memory\n"),
        ("sys/memory/memory.limit_in_bytes", "1000\n"),
        ("sys/memory/memory.usage_in_bytes", "300\n"),
    ];
    assert_eq!(cgroup_room("first", &files), Some(700));
    files.push(("sys/memory/memory.stat", "hierarchical_memory_limit 500\nhierarchical_memsw_limit 400\n"));
    assert_eq!(cgroup_room("inherited", &files), Some(200));
}

#[test]
fn a_mount_counts_only_if_it_shows_this_group_or_one_above() {
    for (group, mounted, room) in
        [("/box/7", "/box/8", None), ("/../other", "/", None), ("/", "/../other", None), ("/", "/../..", Some(1000))]
    {
        let (groups, mounts) = (format!("0::{group}\n"), format!("2 1 0:2 {mounted} /sys/top ro - cgroup2 none rw\n"));
        let files =
            [("proc/self/cgroup", &*groups), ("proc/self/mountinfo", &mounts), ("sys/top/memory.max", "1000\n")];
        assert_eq!(cgroup_room("mounted", &files), room, "{group} under {mounted}");
    }
}

#[test]
#[cfg(feature = "capi")]
fn allocating_brings_a_look_at_the_limits_however_little_work_is_counted() {
    let budget = Budget::new(&Allowance { memory: Some(8 << 20), ..Allowance::default() });
    let mut held = Vec::new();
    while budget.spend(0).is_ok() {
        held.push(vec![0u8; 1 << 16]);
        assert!(held.len() << 16 < 10 << 20);
    }
    assert_eq!(budget.spend(0).unwrap_err().to_string(), "the memory limit of 8.0 MB was reached");
}

#[test]
fn a_refused_reservation_says_what_it_would_have_needed() {
    let budget = Budget::new(&Allowance { memory: Some(8 << 20), ..Allowance::default() });
    let message = budget.reserve(20 << 10, 1 << 20).unwrap_err().to_string();
    assert_eq!(message, "the next step would need 20.0 GB, past the memory limit of 8.0 MB");
}

/// Rivals that note the job's work at each turn, want another after twice as much, and win at the given turn.
fn noting_rivals(notes: &Arc<std::sync::Mutex<Vec<u64>>>, winning_turn: usize) -> account::Rivals {
    let notes = notes.clone();
    Box::new(move |work, own| {
        own.spend(1 << 30)?;
        locked(&notes).push(work);
        Ok(if locked(&notes).len() == winning_turn { Turn::Won } else { Turn::Again { used: 7, next: 2 * work } })
    })
}

#[test]
fn rivals_interrupt_at_counted_work_whatever_came_before() {
    for earlier in [0, 12_345] {
        let (budget, notes) = (threaded(2), Arc::default());
        budget.spend(earlier).unwrap();
        let job = || {
            assert!(!budget.is_threaded());
            spend_for_ever(&budget)
        };
        assert_eq!(budget.race(5000, noting_rivals(&notes, 3), job).unwrap(), None);
        assert_eq!(*locked(&notes), [5000, 10_000, 20_000]);
        assert_eq!(budget.work(), earlier as u64 + 20_014);
        assert!(budget.is_threaded());
    }
}

#[test]
fn an_outer_race_goes_on_during_an_inner_one_and_through_attempts() {
    let (budget, outer, inner) = (Budget::unlimited(), Arc::default(), Arc::default());
    let job = || budget.race(3000, noting_rivals(&inner, 99), || budget.attempt(1 << 40, || spend_for_ever(&budget)));
    assert_eq!(budget.race(5000, noting_rivals(&outer, 2), job).unwrap(), None);
    assert_eq!((locked(&outer).clone(), locked(&inner).clone()), (vec![5000, 10_000], vec![3000, 6000]));
}

#[test]
fn cells_built_apart_count_against_their_own_attempt_only() {
    let budget = Budget::new(&Allowance { cells: Some(10), ..Allowance::default() });
    assert_eq!(budget.apart(1 << 30, || budget.add_cells(10)).unwrap(), Some(()));
    assert_eq!(budget.apart(1 << 30, || budget.add_cells(11)).unwrap_err().resource(), Some(Resource::Cells));
    budget.add_cells(10).unwrap();
    assert!(budget.add_cells(1).is_err());
}
