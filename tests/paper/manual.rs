use std::fs;
use std::path::Path;

#[test]
fn the_method_page_links_to_functions_that_exist() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
    let page = fs::read_to_string(docs.join("method.md")).unwrap();
    let links: Vec<_> =
        page.split("[`").skip(1).filter_map(|rest| rest.split_once(')')?.0.split_once("`](")).collect();
    assert!(links.len() > 30);
    for (path, file) in links {
        let source = fs::read_to_string(docs.join(file)).unwrap_or_default();
        let name = path.rsplit("::").next().unwrap();
        assert!(
            ["(", "<"].iter().any(|next| source.contains(&format!("fn {name}{next}"))),
            "{file} has no `{path}`"
        );
    }
}
