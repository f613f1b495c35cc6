//! Lists of numbers, as in `3-17 20 41`.

use serde::Deserialize;

/// The first and last of each range. Both rise from one range to the next.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Numbers(Vec<[usize; 2]>);

impl Numbers {
    pub fn contains(&self, number: usize) -> bool {
        let next = self.0.partition_point(|&[_, last]| last < number);
        self.0.get(next).is_some_and(|&[first, _]| first <= number)
    }

    pub fn last(&self) -> Option<usize> {
        self.0.last().map(|&[_, last]| last)
    }
}

impl TryFrom<String> for Numbers {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let range = |word: &str| {
            let (first, last) = word.split_once('-').unwrap_or((word, word));
            match (first.parse(), last.parse()) {
                (Ok(first), Ok(last)) if first <= last => Ok([first, last]),
                _ => {
                    Err(format!("`{word}` is not a number or a rising range; write \"3-17 20 41\""))
                }
            }
        };
        let words =
            text.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty());
        let mut ranges = words.map(range).collect::<Result<Vec<_>, _>>()?;
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| next[1] <= kept[1]);
        Ok(Self(ranges))
    }
}
