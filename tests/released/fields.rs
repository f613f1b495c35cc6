use serde_json::Value;

use crate::Workshop;

/// Each paragraph's first line, a command, with the lines that follow it.
fn cases(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.trim_end().split("\n\n").map(|case| case.split_once('\n').unwrap())
}

/// Lists the leaves as `.path[].to.leaf type`. Accelerators differ in their fields, so are named.
fn leaves(value: &Value, path: &str) -> Vec<String> {
    let types: &[&str] = match value {
        Value::Object(fields) => {
            let field = |(name, value)| leaves(value, &format!("{path}.{name}"));
            return fields.iter().flat_map(field).collect();
        }
        Value::Array(items) => {
            let item = |item: &Value| {
                let name = item["name"].as_str().filter(|_| path.ends_with(".accelerators"));
                leaves(item, &format!("{path}[{}]", name.unwrap_or("")))
            };
            return items.iter().flat_map(item).collect();
        }
        Value::Number(number) if number.is_f64() => &["number"],
        Value::Number(_) => &["integer", "number"],
        Value::String(_) => &["string"],
        Value::Bool(_) => &["boolean"],
        Value::Null => &["null"],
    };
    types.iter().map(|name| format!("{path} {name}")).collect()
}

#[test]
fn every_json_field_keeps_its_place_and_type() {
    let shop = Workshop::released();
    for (line, released) in cases(&shop.read("json-fields.txt")) {
        let printed = shop.run(line);
        let text = if line.contains("--json") { printed } else { shop.read("out.json") };
        let today = leaves(&serde_json::from_str(&text).unwrap(), "");
        let lost: Vec<_> =
            released.lines().filter(|field| !today.iter().any(|leaf| leaf == field)).collect();
        assert!(lost.is_empty(), "`{line}` has lost {lost:#?}");
    }
}

#[test]
fn every_csv_column_keeps_its_place() {
    let shop = Workshop::released();
    for (line, released) in cases(&shop.read("csv-columns.txt")) {
        shop.run(line);
        let table = shop.read("out.csv");
        let today = table.lines().next().unwrap();
        assert!(
            format!("{today},").starts_with(&format!("{released},")),
            "`{line}` writes {today}, which should begin with {released}"
        );
    }
}
