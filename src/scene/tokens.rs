//! Finds things in the text of a scene file, for messages and edits. The `ron` crate parses it.

use std::ops::Range;

pub(super) struct Tokens<'a> {
    text: &'a str,
    /// Words, numbers, strings and single marks; no comments.
    pub spans: Vec<Range<usize>>,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, spans: scan(text).collect() }
    }

    pub fn text(&self, token: usize) -> &'a str {
        self.spans.get(token).map_or("", |span| &self.text[span.clone()])
    }

    /// The value at a dotted path of field names, map keys and list positions, such as
    /// `lights.0.position`; or as much of the path as is written, and then `false`.
    pub fn find(&self, path: &str) -> (Range<usize>, bool) {
        let (value, complete) = self.follow(path);
        (self.span(value, self.end_of_value(value) - 1), complete)
    }

    /// The keys of the map at `path`.
    pub fn keys(&self, path: &str) -> Vec<Range<usize>> {
        let (value, complete) = self.follow(path);
        let keys = self.children(value).filter_map(|(key, _)| key.filter(|_| complete));
        keys.map(|key| self.span(key, key)).collect()
    }

    /// The first token of the value that [`Self::find`] gives.
    pub fn follow(&self, path: &str) -> (usize, bool) {
        let mut value = 0;
        // Skips attributes such as `#![enable(implicit_some)]`.
        while self.text(value) == "#" {
            value = self.end_of_value(value + 2);
        }
        for step in steps(path) {
            value = self.inside_some(value);
            let is_step = |&(position, (key, _)): &(usize, (Option<usize>, usize))| {
                key.map_or(step.parse() == Ok(position), |key| {
                    self.text(key).trim_matches('"') == step.trim_matches('"')
                })
            };
            let Some((_, (_, child))) = self.children(value).enumerate().find(is_step) else {
                return (value, false);
            };
            value = child;
        }
        (value, true)
    }

    pub fn inside_some(&self, value: usize) -> usize {
        if self.text(value) == "Some" { value + 2 } else { value }
    }

    /// The whole value that ends at or just before `offset`, or the token there.
    pub fn value_before(&self, offset: usize) -> Range<usize> {
        let mut last = self.spans.partition_point(|span| span.start < offset).saturating_sub(1);
        if self.text(last) == "," {
            last = last.saturating_sub(1);
        }
        let mut first = last;
        let mut depth = nesting(self.text(first));
        while depth < 0 && first > 0 {
            first -= 1;
            depth += nesting(self.text(first));
        }
        let named = first > 0
            && self.text(first) == "("
            && self.text(first - 1).starts_with(char::is_alphabetic);
        self.span(first - usize::from(named), last)
    }

    /// The first token that ends after `offset`.
    pub fn at(&self, offset: usize) -> Range<usize> {
        let token = self.spans.partition_point(|span| span.end <= offset);
        self.span(token, token)
    }

    pub fn span(&self, first: usize, last: usize) -> Range<usize> {
        let start = self.spans.get(first).map_or(self.text.len(), |span| span.start);
        start..self.spans.get(last).map_or(self.text.len(), |span| span.end)
    }

    pub fn opening(&self, value: usize) -> Option<usize> {
        let named = self.text(value).starts_with(char::is_alphabetic);
        Some(value + usize::from(named)).filter(|&token| nesting(self.text(token)) > 0)
    }

    /// The token after the value that starts at `value`.
    pub fn end_of_value(&self, value: usize) -> usize {
        let Some(mut token) = self.opening(value) else { return value + 1 };
        let mut depth = 1;
        while depth > 0 && token < self.spans.len() {
            token += 1;
            depth += nesting(self.text(token));
        }
        token + 1
    }

    /// The key, if any, and the value of each item between a value's brackets.
    pub fn children(&self, value: usize) -> impl Iterator<Item = (Option<usize>, usize)> {
        let mut token = self.opening(value).map_or(self.spans.len(), |opening| opening + 1);
        std::iter::from_fn(move || {
            if token >= self.spans.len() || nesting(self.text(token)) < 0 {
                return None;
            }
            let item =
                if self.text(token + 1) == ":" { (Some(token), token + 2) } else { (None, token) };
            token = self.end_of_value(item.1);
            token += usize::from(self.text(token) == ",");
            Some(item)
        })
    }
}

/// The parts of a path. A dot between quotes belongs to its key.
pub(super) fn steps(path: &str) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let parts = path.split(move |letter| {
        is_quoted ^= letter == '"';
        letter == '.' && !is_quoted
    });
    parts.filter(|step| !step.is_empty())
}

fn nesting(token: &str) -> isize {
    match token {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

/// The spans of the tokens.
pub(super) fn scan(text: &str) -> impl Iterator<Item = Range<usize>> {
    let in_word = |c: char| c.is_alphanumeric() || "_.+-".contains(c);
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = text[at..].trim_start();
            let start = text.len() - rest.len();
            let first = rest.chars().next()?;
            let comment = comment_length(rest);
            let length = comment.or_else(|| string_length(rest)).unwrap_or_else(|| {
                if in_word(first) {
                    rest.find(|c| !in_word(c)).unwrap_or(rest.len())
                } else {
                    first.len_utf8()
                }
            });
            at = start + length;
            if comment.is_none() {
                return Some(start..at);
            }
        }
    })
}

fn comment_length(rest: &str) -> Option<usize> {
    if rest.starts_with("//") {
        return Some(rest.find('\n').unwrap_or(rest.len()));
    }
    rest.strip_prefix("/*")?;
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < rest.len() {
        let (change, width) = match rest.as_bytes()[at..] {
            [b'/', b'*', ..] => (1, 2),
            [b'*', b'/', ..] => (-1, 2),
            _ => (0, 1),
        };
        (depth, at) = (depth + change, at + width);
    }
    Some(at)
}

fn string_length(rest: &str) -> Option<usize> {
    if let Some(raw) = rest.strip_prefix('r') {
        let hashes = raw.len() - raw.trim_start_matches('#').len();
        let body = raw[hashes..].strip_prefix('"')?;
        let closing = format!("\"{}", &raw[..hashes]);
        return Some(body.find(&closing).map_or(rest.len(), |length| length + 2 * hashes + 3));
    }
    let mut escaped = false;
    let closing = rest.strip_prefix('"')?.bytes().position(|byte| {
        let closes = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    });
    Some(closing.map_or(rest.len(), |length| length + 2))
}
