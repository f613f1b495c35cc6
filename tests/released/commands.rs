use crate::Workshop;

/// Every line that a shell would make of `{a,b}`.
fn expand(line: &str) -> Vec<String> {
    let Some((before, rest)) = line.split_once('{') else { return vec![line.into()] };
    let (choices, after) = rest.split_once('}').unwrap();
    choices.split(',').flat_map(|choice| expand(&format!("{before}{choice}{after}"))).collect()
}

#[test]
fn every_subcommand_flag_and_value_still_runs() {
    let shop = Workshop::released();
    shop.c_plugin();
    let lines: Vec<_> = shop.read("commands.txt").lines().flat_map(expand).collect();
    assert_eq!(lines.len(), 158);
    for line in lines {
        shop.run(&line);
    }
    // `--watch` never ends, so it is followed by `--help`. That must not excuse an unknown flag.
    shop.refuses("render scene.ron --wotch --help", 2, &["--wotch"]);
}
