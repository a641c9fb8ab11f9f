//! Runs each subject inside one function, for callgrind to count. An argument picks one by its index.

const ROUNDS: u32 = 200;

#[inline(never)]
fn counted(run: &mut dyn FnMut()) {
    (0..ROUNDS).for_each(|_| run());
}

fn main() {
    let only: Option<usize> = std::env::args().nth(1).and_then(|index| index.parse().ok());
    for (_, mut subject) in error_benches::subjects()
        .into_iter()
        .enumerate()
        .filter(|(index, _)| only.is_none_or(|only| only == *index))
    {
        (subject.run)();
        counted(&mut subject.run);
        println!("{ROUNDS}");
    }
}
