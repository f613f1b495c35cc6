//! Offers the names nearest to a wrong one.

/// The end of a message about `wrong`: the near matches, or else some of what there is.
pub(crate) fn suggestion<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const LISTED: usize = 16;
    let known: Vec<_> = known.into_iter().collect();
    near_matches(wrong, known.iter().copied(), 0.5).unwrap_or_else(|| match known.len() {
        0 => "there are none".into(),
        1..=LISTED => format!("expected one of `{}`", known.join("`, `")),
        count => format!(
            "expected one of `{}` and {} more",
            known[..LISTED].join("`, `"),
            count - LISTED
        ),
    })
}

/// `least` is the likeness, from 0 to 1, that a name needs.
pub(crate) fn near_matches<'a>(
    wrong: &str,
    known: impl Iterator<Item = &'a str>,
    least: f64,
) -> Option<String> {
    let wrong: String = wrong.to_lowercase().chars().take(80).collect();
    let mut ranked: Vec<_> = known.map(|name| (likeness(&wrong, name), name)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let least = least.max(ranked.first()?.0 - 0.15);
    let near: Vec<_> =
        ranked.iter().take(4).filter(|entry| entry.0 >= least).map(|entry| entry.1).collect();
    (!near.is_empty()).then(|| format!("did you mean `{}`?", near.join("` or `")))
}

fn likeness(wrong: &str, name: &str) -> f64 {
    let name: String = name.to_lowercase().chars().take(80).collect();
    let part = wrong.len().min(name.len()) >= 3 && (name.contains(wrong) || wrong.contains(&name));
    strsim::normalized_damerau_levenshtein(wrong, &name).max(if part { 0.7 } else { 0.0 })
}
