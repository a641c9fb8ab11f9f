//! The command line of a program that measures subjects.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

const USAGE: &str = "\
usage: PROGRAM groups                        lists the groups
       PROGRAM time GROUP [SUBJECT]          prints nanoseconds a call
       PROGRAM count GROUP [SUBJECT]         makes calls inside `counted`, for callgrind, and prints how many
       PROGRAM allocations GROUP [SUBJECT]   prints allocations and bytes; needs the feature `count-allocations`";

const WARM_UP_CALLS: u32 = 10;
const COUNTED_CALLS: u32 = 200;
const TIMED_ROUNDS: usize = 60;
const TIMED_ROUND: Duration = Duration::from_millis(2);

/// One way to do a job.
pub struct Subject {
    name: &'static str,
    call: Box<dyn FnMut()>,
}

impl Subject {
    /// A subject whose closure does the job once.
    pub fn new<T>(name: &'static str, mut call: impl FnMut() -> T + 'static) -> Self {
        Self { name, call: Box::new(move || drop(black_box(call()))) }
    }

    fn repeat(&mut self, calls: u32) {
        for _ in 0..calls {
            (self.call)();
        }
    }

    fn seconds_for(&mut self, calls: u32) -> f64 {
        let start = Instant::now();
        self.repeat(calls);
        start.elapsed().as_secs_f64()
    }
}

/// Subjects that are compared with each other. A process sets up one group, so it may set global state.
pub struct Group {
    name: String,
    set_up: Box<dyn FnOnce() -> Vec<Subject>>,
}

impl Group {
    /// A group whose closure makes its subjects and checks that they give one result.
    pub fn new(name: impl Into<String>, set_up: impl FnOnce() -> Vec<Subject> + 'static) -> Self {
        Self { name: name.into(), set_up: Box::new(set_up) }
    }
}

/// Does what the program's arguments ask. A line of output is a subject's name and its figures.
pub fn run(groups: Vec<Group>) -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match dispatch(groups, &arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::from(2)
        }
    }
}

fn dispatch(groups: Vec<Group>, arguments: &[String]) -> Result<(), String> {
    if arguments == ["groups"] {
        for group in groups {
            println!("{}", group.name);
        }
        return Ok(());
    }
    let ([command, group] | [command, group, _]) = arguments else {
        return Err(USAGE.to_owned());
    };
    let measure = match command.as_str() {
        "time" => print_times,
        "count" => count_instructions,
        #[cfg(feature = "count-allocations")]
        "allocations" => print_allocations,
        _ => return Err(USAGE.to_owned()),
    };
    let group = choose(groups, group, |group| &group.name)?;
    let mut subjects = (group.set_up)();
    if let Some(name) = arguments.get(2) {
        subjects = vec![choose(subjects, name, |subject| subject.name)?];
    }
    for subject in &mut subjects {
        subject.repeat(WARM_UP_CALLS);
    }
    measure(&mut subjects);
    Ok(())
}

fn choose<T>(mut items: Vec<T>, wanted: &str, name_of: fn(&T) -> &str) -> Result<T, String> {
    let names: Vec<&str> = items.iter().map(name_of).collect();
    let Some(index) = names.iter().position(|name| *name == wanted) else {
        return Err(format!("`{wanted}` is none of: {}", names.join(", ")));
    };
    Ok(items.swap_remove(index))
}

/// Subjects take turns, and each keeps its best round, since other work on a machine only adds time.
fn print_times(subjects: &mut [Subject]) {
    let calls: Vec<u32> = subjects.iter_mut().map(calls_in_a_round).collect();
    let mut best = vec![f64::MAX; subjects.len()];
    for _ in 0..TIMED_ROUNDS {
        for (index, subject) in subjects.iter_mut().enumerate() {
            let seconds = subject.seconds_for(calls[index]) / f64::from(calls[index]);
            best[index] = best[index].min(seconds);
        }
    }
    for (subject, seconds) in subjects.iter().zip(best) {
        println!("{} {:.1}", subject.name, seconds * 1e9);
    }
}

fn calls_in_a_round(subject: &mut Subject) -> u32 {
    let mut calls = 1;
    while subject.seconds_for(calls) < TIMED_ROUND.as_secs_f64() {
        calls *= 2;
    }
    calls
}

fn count_instructions(subjects: &mut [Subject]) {
    for subject in subjects {
        counted(subject);
        println!("{} {COUNTED_CALLS}", subject.name);
    }
}

/// `benches/run` names this function to callgrind.
#[inline(never)]
fn counted(subject: &mut Subject) {
    subject.repeat(COUNTED_CALLS);
}

#[cfg(feature = "count-allocations")]
fn print_allocations(subjects: &mut [Subject]) {
    use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

    #[global_allocator]
    static ALLOCATOR: &StatsAlloc<std::alloc::System> = &INSTRUMENTED_SYSTEM;

    for subject in subjects {
        let region = Region::new(ALLOCATOR);
        subject.repeat(COUNTED_CALLS);
        let change = region.change();
        let mean = |total: usize| total as f64 / f64::from(COUNTED_CALLS);
        let count = mean(change.allocations + change.reallocations);
        println!("{} {count:.0} {:.0}", subject.name, mean(change.bytes_allocated));
    }
}
