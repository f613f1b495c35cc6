//! Reads rays from CSV, as programs and spreadsheets write it.

use std::path::Path;

use crate::error::{Error, Result};
use crate::input::limits;
use crate::input::text::{TextFile, parse_number};

const COLUMNS: [&str; 4] = ["x", "y", "dx", "dy"];
/// What spreadsheets call a row that sums up the others.
const SUMMARIES: &str = "total,totals,subtotal,grand total,sum,sums,average,avg,mean,summe,gesamt,\
    gesamtergebnis,ergebnis,somme,total général,suma,total general,totale,totaal,итого,合计,合計,σ";

/// Reads rays as `x, y, dx, dy`: finite, and with a direction that is not zero.
pub(crate) fn read_rays(path: &Path, warn: &dyn Fn(String)) -> Result<Vec<[f64; 4]>> {
    parse_rays(&TextFile::read(path, limits::RAY_FILE_BYTES)?, warn)
}

struct Layout {
    delimiter: u8,
    columns: [usize; 4],
    width: usize,
    /// Where the first ray's line starts.
    start: usize,
}

pub(super) fn parse_rays(file: &TextFile, warn: &dyn Fn(String)) -> Result<Vec<[f64; 4]>> {
    let Layout { delimiter, columns, width, start } = find_layout(file)?;
    let mut reader = csv_reader(&file.text[start..], delimiter);
    let mut record = csv::StringRecord::new();
    let mut marks = DecimalMarks::default();
    let mut rays = Vec::new();
    // Rows labelled as summaries are rays only if another ray follows them.
    let mut summaries = Vec::new();
    let mut last_labelled = None;
    while reader.read_record(&mut record).map_err(|cause| Error::in_file(&file.path, cause))? {
        let row = start + record.position().map_or(0, |position| position.byte() as usize);
        let error = |field: &str, cause: String| error_in_row(file, row, field, cause);
        let fields = fields(&record, delimiter);
        // A full row that starts with `#N/A` or `#DIV/0!` is a spreadsheet's error, not a comment.
        let is_comment = |first: &str| {
            first == "#"
                || first.starts_with("# ")
                || (first.starts_with('#') && fields.len() < width)
        };
        if fields.iter().all(|field| field.is_empty()) || is_comment(fields[0]) {
            continue;
        }
        if fields.iter().skip(width).any(|field| !field.is_empty()) {
            let hint = "with decimal commas, separate the columns by `;`";
            return Err(error(
                "",
                format!("this row has {} values for {width} columns; {hint}", fields.len()),
            ));
        }
        let ray = parse_ray(&fields, columns, error);
        let is_label =
            |field: &&&str| field.contains(char::is_alphabetic) && parse_number(field).is_none();
        let mut labels = fields.iter().filter(is_label);
        if !rays.is_empty() && labels.clone().any(|label| is_summary(label)) {
            summaries.push((row, ray));
            continue;
        }
        for ray in summaries.drain(..).map(|(_, ray)| ray).chain([ray]) {
            rays.push(ray?);
        }
        columns.iter().for_each(|&column| marks.note(fields[column], row));
        last_labelled = labels.next().map(|_| row);
    }
    marks.check(file, delimiter)?;
    let remark = |row: usize, text: &str| {
        let row = file.text.len() - file.text[row..].trim_start().len();
        warn(format!("{}:{}: {text}", file.path.display(), file.line_at(row)));
    };
    summaries.iter().for_each(|(row, _)| remark(*row, "skipped a row that is labelled as a total"));
    if let Some(row) = last_labelled.filter(|_| ends_with_sum(&rays)) {
        remark(row, "this row is the sum of the others, but is read as a ray");
    }
    Ok(rays)
}

fn parse_ray(
    fields: &[&str],
    columns: [usize; 4],
    error: impl Fn(&str, String) -> Error,
) -> Result<[f64; 4]> {
    let mut ray = [0.0; 4];
    for ((value, column), name) in ray.iter_mut().zip(columns).zip(COLUMNS) {
        let field = fields.get(column).copied().unwrap_or("");
        *value = parse_number(field).ok_or_else(|| match field {
            "" => error("", format!("this row has no `{name}`")),
            _ => error(field, format!("`{name}` must be a finite number, not `{field}`")),
        })?;
    }
    if ray[2] == 0.0 && ray[3] == 0.0 {
        return Err(error("", "this ray has no direction: `dx` and `dy` are both 0".into()));
    }
    Ok(ray)
}

fn is_summary(label: &str) -> bool {
    let label = label.trim_end_matches([':', ' ']).to_lowercase();
    SUMMARIES.split(',').any(|word| word == label)
}

/// Allows for a spreadsheet's rounding.
fn ends_with_sum(rays: &[[f64; 4]]) -> bool {
    let Some((last, others @ [_, _, ..])) = rays.split_last() else { return false };
    (0..4).all(|column| {
        let values = others.iter().map(|ray| ray[column]);
        (values.clone().sum::<f64>() - last[column]).abs()
            <= 1e-3 * values.map(f64::abs).sum::<f64>()
    })
}

fn csv_reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

fn fields(record: &csv::StringRecord, delimiter: u8) -> smallvec::SmallVec<[&str; 8]> {
    // The reader leaves quotes that follow a blank. Spreadsheets mark text with an apostrophe.
    let trimmed = record.iter().map(|field| field.trim().trim_matches(['"', '\'']).trim());
    trimmed.filter(|field| delimiter != b' ' || !field.is_empty()).collect()
}

fn error_in_row(file: &TextFile, row: usize, field: &str, cause: String) -> Error {
    let rest = file.text.get(row..).unwrap_or("").trim_start_matches('\n');
    let line = rest.split('\n').next().unwrap_or(rest);
    let found = line.find(field).filter(|_| !field.is_empty());
    file.error_on(found.map_or(line, |at| &line[at..at + field.len()]), cause)
}

/// Finds the header below any title. A file that opens with four numbers needs none.
fn find_layout(file: &TextFile) -> Result<Layout> {
    let mut start = 0;
    let mut nearest = (0, &file.text[..0], COLUMNS.to_vec());
    for line in file.text.split_inclusive('\n').take(100) {
        for delimiter in *b",;\t| " {
            let Some(Ok(record)) = csv_reader(line, delimiter).records().next() else { continue };
            let fields = fields(&record, delimiter);
            let is = |field: &str, name: &str| {
                field.trim_start_matches(['#', ' ']).eq_ignore_ascii_case(name)
            };
            let found = COLUMNS.map(|name| fields.iter().position(|field| is(field, name)));
            if let [Some(x), Some(y), Some(dx), Some(dy)] = found {
                let repeated =
                    |name: &&str| fields.iter().filter(|field| is(field, name)).count() > 1;
                if let Some(name) = COLUMNS.into_iter().find(repeated) {
                    return Err(file.error_on(line, format_args!("two columns are named `{name}`")));
                }
                // NumPy writes `# x y dx dy`.
                let skipped = usize::from(delimiter == b' ' && fields[0] == "#");
                let columns = [x, y, dx, dy].map(|column| column - skipped);
                return Ok(Layout {
                    delimiter,
                    columns,
                    width: fields.len() - skipped,
                    start: start + line.len(),
                });
            }
            let numbers =
                fields.len() == 4 && fields.iter().all(|field| parse_number(field).is_some());
            if numbers && file.text[..start].trim().is_empty() {
                return Ok(Layout { delimiter, columns: [0, 1, 2, 3], width: 4, start });
            }
            let named = found.iter().flatten().count();
            if named > nearest.0 {
                let missing = COLUMNS.into_iter().zip(found).filter(|(_, found)| found.is_none());
                nearest = (named, line, missing.map(|(name, _)| name).collect());
            }
        }
        start += line.len();
    }
    let (_, line, missing) = nearest;
    let cause =
        format!("expected the header `x,y,dx,dy`; found no column `{}`", missing.join("`, `"));
    Err(file.error_on(line, cause))
}

/// Tells a decimal comma from one that groups thousands, or refuses to.
#[derive(Default)]
struct DecimalMarks {
    point: bool,
    first_comma: Option<(usize, String)>,
    /// Some comma cannot be grouping thousands.
    surely_decimal: bool,
}

impl DecimalMarks {
    fn note(&mut self, field: &str, row: usize) {
        self.point |= field.contains('.');
        if let Some((whole, fraction)) = field.trim_start_matches(['-', '+']).split_once(',') {
            self.first_comma.get_or_insert_with(|| (row, field.into()));
            self.surely_decimal |=
                fraction.len() != 3 || !(1..=3).contains(&whole.len()) || whole.starts_with('0');
        }
    }

    fn check(&self, file: &TextFile, delimiter: u8) -> Result<()> {
        match &self.first_comma {
            Some((row, field)) if self.point || !(self.surely_decimal || delimiter == b';') => {
                let cause = format!(
                    "`{field}` is ambiguous here; use one decimal mark throughout, and no thousands separators"
                );
                Err(error_in_row(file, *row, field, cause))
            }
            _ => Ok(()),
        }
    }
}
