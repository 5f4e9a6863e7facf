//! The shape that `docs/architecture.md` describes.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use adaptive_koopman::model::Form;
use adaptive_koopman::plant;
use adaptive_koopman::sim::pretrained;

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files_in(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_in(&entry.unwrap().path())).collect(),
        Err(_) => path.exists().then(|| path.into()).into_iter().collect(),
    }
}

fn code_of(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap();
    let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// The word after each `prefix`.
fn words_after<'a>(prefix: &'a str, code: &'a str) -> impl Iterator<Item = &'a str> {
    code.split(prefix)
        .skip(1)
        .filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next())
}

#[test]
fn folders_import_only_from_those_above_them() {
    let lib = code_of(&checkout().join("src/lib.rs"));
    let order: Vec<&str> = words_after("mod ", &lib).collect();
    assert!(order.len() > 12);
    for (place, folder) in order.iter().enumerate() {
        for file in files_in(&checkout().join("src").join(folder)) {
            let code = code_of(&file).replace("pub use crate::released::", "");
            for used in words_after("crate::", &code) {
                assert!(!order[place + 1..].contains(&used), "{} imports `{used}`", file.display());
            }
        }
    }
}

#[test]
fn the_files_of_a_folder_form_no_circle() {
    let mut imports: BTreeMap<PathBuf, BTreeSet<PathBuf>> = BTreeMap::new();
    for file in files_in(&checkout().join("src")) {
        let module =
            if file.ends_with("mod.rs") { file.parent().unwrap().into() } else { file.with_extension("") };
        let code = code_of(&file);
        imports.insert(
            module.clone(),
            words_after("super::", &code).map(|name| module.with_file_name(name)).collect(),
        );
    }
    // Without a circle, there is always a file that needs none of those that are left.
    while let Some(leaf) =
        imports.iter().find(|(own, used)| used.iter().all(|used| used == *own || !imports.contains_key(used)))
    {
        imports.remove(&leaf.0.clone());
    }
    assert!(imports.is_empty(), "a circle lies among {:?}", imports.keys());
}

#[test]
fn the_page_compares_no_plant_s_name() {
    for file in
        ["src/web/session", "src/sim", "www/src"].iter().flat_map(|folder| files_in(&checkout().join(folder)))
    {
        let code = code_of(&file);
        for name in plant::names() {
            let tests = [format!("= \"{name}\" ?"), format!("== \"{name}\""), format!("\"{name}\" =>")];
            assert!(!tests.iter().any(|test| code.contains(test)), "{} asks for `{name}`", file.display());
        }
    }
}

#[test]
fn every_pretrained_file_is_compiled_in() {
    for file in files_in(&checkout().join("pretrained")) {
        let parts: Vec<&str> = file.file_stem().unwrap().to_str().unwrap().split('-').collect();
        let form = if parts[2] == "linear" { Form::Linear } else { Form::Bilinear };
        let model =
            pretrained(parts[0], parts[1], form).expect("touch src/catalog/models.rs after adding a file");
        assert!(model.to_json() == fs::read_to_string(&file).unwrap(), "{}", file.display());
    }
}
