//! Changes values in the text of a scene, and leaves its comments and layout as they are.
//!
//! A path is of field names, map keys and list positions, as in `lights.0.position`. A key that may
//! have to be added is written with its quotes.

use std::ops::Range;

use super::tokens::{Tokens, steps};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Text(pub String);

impl Text {
    /// The value as it is written.
    pub fn get(&self, path: &str) -> Option<&str> {
        let (span, is_written) = Tokens::new(&self.0).find(path);
        is_written.then(|| &self.0[span])
    }

    /// The items of a list, as they are written.
    pub fn items(&self, path: &str) -> Vec<Self> {
        let tokens = Tokens::new(&self.0);
        let (list, is_written) = tokens.follow(path);
        let items = tokens.children(tokens.inside_some(list)).filter(|_| is_written);
        items
            .map(|(_, item)| Self(self.0[tokens.span(item, tokens.end_of_value(item) - 1)].into()))
            .collect()
    }

    pub fn number(&self, path: &str) -> Option<f64> {
        ron::from_str(self.get(path)?).ok()
    }

    /// The word before a value's brackets.
    pub fn kind(&self) -> &str {
        self.0.split('(').next().unwrap_or_default().trim()
    }

    /// Replaces a value, or adds it with the fields that lead to it. Gives `None`, and changes nothing,
    /// where the path leads past the end of a list, or into something without brackets.
    pub fn set(&mut self, path: &str, value: &str) -> Option<()> {
        let (span, is_written) = Tokens::new(&self.0).find(path);
        let field = steps(path).last()?;
        let parent = path.strip_suffix(field)?.trim_end_matches('.');
        if is_written && self.get(parent) != Some("None") {
            self.0.replace_range(span, value);
            return Some(());
        }

        let item = format!("{field}: {value}");
        match self.get(parent) {
            _ if field.parse::<usize>().is_ok() => None,
            Some("None") | None if field.starts_with('"') => {
                self.set(parent, &format!("{{{item}}}"))
            }
            Some("None") | None => self.set(parent, &format!("({item})")),
            Some(_) => self.append(parent, &item),
        }
    }

    /// Adds an item to a list, which need not be there yet.
    pub fn push(&mut self, path: &str, item: &str) -> Option<()> {
        if matches!(self.get(path), None | Some("None")) {
            self.set(path, "[]")?;
        }
        self.append(path, item)
    }

    /// Takes out an item or a field, with its line if it had one to itself.
    pub fn remove(&mut self, path: &str) -> Option<()> {
        let mut span = self.item(path)?;
        let line = self.line_around(&span);
        if self.0[line.start..span.start].trim().is_empty()
            && self.0[span.end..line.end].trim().is_empty()
        {
            span = line.start..self.0.len().min(line.end + 1);
        } else {
            span.end += self.0[span.end..].len() - self.0[span.end..].trim_start_matches(' ').len();
        }
        self.0.replace_range(span, "");
        Some(())
    }

    /// Makes a comment of an item, on a line of its own.
    pub fn switch_off(&mut self, path: &str) -> Option<()> {
        let span = self.item(path)?;
        let line = self.line_around(&span);
        let break_line = format!("\n{}", self.indentation(span.start));
        let before =
            if self.0[line.start..span.start].trim().is_empty() { "" } else { &break_line };
        let rest = self.0[span.end..line.end].trim();
        let after = if rest.is_empty() || rest.starts_with("//") { "" } else { &break_line };
        let item = self.0[span.clone()].trim_end_matches(',').replace('\n', "\n// ");
        self.0.replace_range(span, &format!("{before}// {item},{after}"));
        Some(())
    }

    /// Undoes [`Self::switch_off`] for the one-line items of a list that `is_wanted`, and counts them.
    pub fn switch_on(&mut self, path: &str, is_wanted: impl Fn(&Self) -> bool) -> usize {
        let (span, is_written) = Tokens::new(&self.0).find(path);
        let (mut list, mut count) = (Self(String::new()), 0);
        for line in self.0[span.clone()].split_inclusive('\n') {
            let code = line.trim_start().strip_prefix("//").unwrap_or_default().trim_start();
            let item = code.split("//").next().unwrap_or_default().trim_end().strip_suffix(',');
            if is_written && item.is_some_and(|item| is_wanted(&Self(item.into()))) {
                list.end_with_comma();
                list.0 += &line[..line.len() - line.trim_start().len()];
                list.0 += code;
                count += 1;
            } else {
                list.0 += line;
            }
        }
        self.0.replace_range(span, &list.0);
        count
    }

    fn end_with_comma(&mut self) {
        let tokens = Tokens::new(&self.0);
        let last = tokens.spans.len().saturating_sub(1);
        if tokens.text(last) == ")" {
            self.0.insert(tokens.spans[last].end, ',');
        }
    }

    /// An item's key, value and comma.
    fn item(&self, path: &str) -> Option<Range<usize>> {
        let tokens = Tokens::new(&self.0);
        let (value, true) = tokens.follow(path) else { return None };
        let first = if tokens.text(value.checked_sub(1)?) == ":" { value - 2 } else { value };
        let end = tokens.end_of_value(value);
        Some(tokens.span(first, if tokens.text(end) == "," { end } else { end - 1 }))
    }

    /// Puts an item last between a value's brackets. It gets its own line if the bracket has one, or
    /// if it is the first of a list.
    fn append(&mut self, path: &str, item: &str) -> Option<()> {
        let tokens = Tokens::new(&self.0);
        let value = tokens.inside_some(tokens.follow(path).0);
        let (opening, closing) = (tokens.opening(value)?, tokens.end_of_value(value) - 1);
        let (last_end, end) =
            (tokens.spans.get(closing - 1)?.end, tokens.spans.get(closing)?.start);
        let comma =
            if closing == opening + 1 || tokens.text(closing - 1) == "," { "" } else { "," };
        let (line, outer) = (self.line_around(&(end..end)), self.indentation(end).to_owned());
        if self.0[line.start..end].trim().is_empty() {
            let last = tokens
                .children(value)
                .last()
                .map(|(key, item)| tokens.spans[key.unwrap_or(item)].start);
            let inner =
                last.map(|start| self.indentation(start)).filter(|inner| inner.len() > outer.len());
            let inner = inner.map_or(format!("{outer}    "), str::to_owned);
            self.0.insert_str(line.start, &format!("{inner}{item},\n"));
            self.0.insert_str(last_end, comma);
        } else if closing == opening + 1 && tokens.text(opening) == "[" {
            self.0.insert_str(end, &format!("\n{outer}    {item},\n{outer}"));
        } else {
            let gap = if closing == opening + 1 { "" } else { " " };
            self.0.insert_str(last_end, &format!("{comma}{gap}{item}"));
        }
        Some(())
    }

    /// Without the line feeds at its ends.
    fn line_around(&self, span: &Range<usize>) -> Range<usize> {
        let start = self.0[..span.start].rfind('\n').map_or(0, |feed| feed + 1);
        start..self.0[span.end..].find('\n').map_or(self.0.len(), |length| span.end + length)
    }

    fn indentation(&self, at: usize) -> &str {
        let line = &self.0[self.line_around(&(at..at))];
        &line[..line.len() - line.trim_start().len()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SCENE: &str = "Scene( // a (note\n  lights: [\n    Point(position: (1, 2) /* here */), // lamp\n    Sky() // last\n  ],\n  view: Some((min: (0, 0))), image: (walls: None)\n)\n";

    #[track_caller]
    fn assert_changes(change: impl Fn(&mut Text) -> Option<()>, from: &str, to: &str) {
        let mut text = Text(SCENE.into());
        change(&mut text).unwrap();
        assert_eq!(text.0, SCENE.replacen(from, to, 1));
    }

    #[test]
    fn only_the_edited_value_changes() {
        assert_changes(|text| text.set("lights.0.position.1", "7"), "1, 2", "1, 7");
        assert_changes(|text| text.set("lights.0.power", "3"), "2) /*", "2), power: 3 /*");
        assert_changes(|text| text.set("lights.1.radiance", "3"), "Sky()", "Sky(radiance: 3)");
        assert_changes(|text| text.set("view.min.0", "5"), "(0, 0)", "(5, 0)");
        assert_changes(|text| text.set("image.walls.width", "2"), "None", "(width: 2)");
        assert_changes(
            |text| text.set("materials.\"a\"", "Pane()"),
            "None)\n",
            "None),\n  materials: {\"a\": Pane()},\n",
        );
        assert_changes(
            |text| text.push("lights", "Sun()"),
            "Sky() // last\n",
            "Sky(), // last\n    Sun(),\n",
        );
        assert_changes(
            |text| text.push("openings", "()"),
            "None)\n",
            "None),\n  openings: [\n      (),\n  ],\n",
        );
        assert_changes(|text| text.remove("lights.1"), "Sky() //", "//");
        assert_changes(|text| text.remove("view"), "view: Some((min: (0, 0))), ", "");
    }

    #[test]
    fn a_path_that_leads_nowhere_changes_nothing() {
        for path in ["lights.2", "lights.2.power", "lights.0.position.0.x"] {
            let mut text = Text(SCENE.into());
            assert!(
                text.set(path, "1").is_none() && text.remove(path).is_none() && text.0 == SCENE,
                "{path}"
            );
        }
    }

    #[test]
    fn an_item_is_switched_off_and_on() {
        let mut text = Text("(lights: [Sky(), Sun(direction: 3)])".into());
        text.switch_off("lights.1").unwrap();
        assert_eq!(text.items("lights"), [Text("Sky()".into())]);
        assert_eq!(text.switch_on("lights", |item| item.kind() == "Sun"), 1);
        assert_eq!(text.number("lights.1.direction"), Some(3.0));
    }
}
