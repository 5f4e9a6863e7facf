//! Records what the wasm build must reproduce.

use std::fs;
use std::path::Path;

use crate::cases;

fn save(name: &str, text: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(cases::FOLDER);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join(name), text).unwrap();
}

#[test]
fn every_case_lasts_its_ten_seconds() {
    let mut cut_short = Vec::new();
    for (name, scenario) in cases::scenarios() {
        let trace = cases::trace(&scenario);
        save(&name, &trace);
        cut_short.extend((trace.lines().count() != 1 + 1000).then_some(name));
    }
    assert!(cut_short.is_empty(), "these diverged, so they would compare too little: {cut_short:?}");
}

#[test]
fn training_repeats_itself() {
    let model = cases::trained_model();
    assert!(model == cases::trained_model());
    save("model.json", &model);
}

#[test]
fn the_shipped_models_are_the_files_in_pretrained() {
    let models = cases::shipped_models();
    assert_eq!(models.len(), fs::read_dir("pretrained").unwrap().count());
    for (name, text) in models {
        assert!(text == fs::read_to_string(Path::new("pretrained").join(&name)).unwrap(), "{name}");
        save(&name, &text);
    }
}
