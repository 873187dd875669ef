//! Figures and lines as Markdown.

/// To three digits, or to two decimals if that is fewer.
pub fn figure(value: f64) -> String {
    format!("{value:.*}", usize::from(value < 99.95) + usize::from(value < 9.995))
}

fn scaled(value: f64, units: &[(f64, &str)]) -> Option<String> {
    let (size, unit) = units.iter().find(|(size, _)| value.abs() >= *size)?;
    Some(format!("{} {unit}", figure(value / size)))
}

pub fn time(seconds: f64) -> String {
    scaled(seconds, &[(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")])
        .unwrap_or_else(|| format!("{:.0} ns", seconds * 1e9))
}

pub fn bytes(count: f64) -> String {
    scaled(count, &[(1e6, "MB"), (1e3, "kB")]).unwrap_or_else(|| format!("{count:.0} B"))
}

pub fn ratio(value: f64) -> String {
    if value < 0.095 { format!("{value:.3}") } else { figure(value) }
}

pub fn print_head(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

pub fn print_line(cells: &[String]) {
    let cells: Vec<String> = cells.iter().map(|cell| cell.replace('|', "\\|")).collect();
    println!("| {} |", cells.join(" | "));
}
