//! A set of numbers that is cheap to fill and to empty.

pub(super) struct Marks {
    /// The members, in the order they were added.
    pub list: Vec<u32>,
    marked: Vec<bool>,
}

impl Marks {
    pub fn new(size: usize) -> Self {
        Self { list: Vec::new(), marked: vec![false; size] }
    }

    /// Whether the number is new.
    pub fn add(&mut self, number: u32) -> bool {
        let new = !std::mem::replace(&mut self.marked[number as usize], true);
        if new {
            self.list.push(number);
        }
        new
    }

    pub fn contains(&self, number: u32) -> bool {
        self.marked[number as usize]
    }

    pub fn clear(&mut self) {
        self.list.drain(..).for_each(|number| self.marked[number as usize] = false);
    }
}
