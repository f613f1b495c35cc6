//! What each module of a crate defines, imports and mentions.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, Item, UseTree};

/// A path, split at its `::`.
pub type Names = Vec<String>;

#[derive(Default)]
pub struct Module {
    /// The file that holds it, with that file's own module.
    pub file: (String, Names),
    pub defined: BTreeSet<String>,
    /// Each name that a `use` brings in, with its path. A glob's name is `*`.
    pub uses: Vec<(String, Names)>,
    /// The paths in its code.
    pub mentions: BTreeSet<Names>,
    /// Whether a macro may have added items that cannot be seen.
    pub calls_macro: bool,
}

#[derive(Default)]
pub struct Modules {
    pub all: BTreeMap<Names, Module>,
    pub test_only: Vec<Names>,
}

impl Modules {
    /// A file's module follows from its place `within` `src`, since a macro may declare it.
    pub fn read(&mut self, name: &str, within: &Path, text: &str) {
        let stem = within.with_extension("");
        let mut at: Names = stem.iter().map(|part| part.to_string_lossy().into()).collect();
        if at == ["lib"] || at == ["main"] || stem.ends_with("mod") {
            at.pop();
        }
        let syntax = syn::parse_file(text).unwrap_or_else(|error| panic!("{name}: {error}"));
        if for_tests(&syntax.attrs) {
            self.test_only.push(at.clone());
        }
        let mut reader = Reader { modules: self, file: (name.into(), at.clone()), at };
        reader.module();
        reader.visit_file(&syntax);
    }
}

fn for_tests(attributes: &[Attribute]) -> bool {
    attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok()).any(|list| {
        let condition = list.tokens.to_string().replace(' ', "");
        list.path.is_ident("cfg") && (condition == "test" || condition.starts_with("all(test,"))
    })
}

struct Reader<'a> {
    modules: &'a mut Modules,
    file: (String, Names),
    at: Names,
}

impl Reader<'_> {
    fn module(&mut self) -> &mut Module {
        let new = || Module { file: self.file.clone(), ..Module::default() };
        self.modules.all.entry(self.at.clone()).or_insert_with(new)
    }

    fn read_use(&mut self, tree: &UseTree, mut path: Names) {
        let (last, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.read_use(&step.tree, path);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.read_use(tree, path.clone()));
            }
            UseTree::Glob(_) => return self.module().uses.push(("*".into(), path)),
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(name) => (&name.ident, Some(name.rename.to_string())),
        };
        if last != "self" {
            path.push(last.to_string());
        }
        self.module().uses.push((alias.unwrap_or_else(|| path[path.len() - 1].clone()), path));
    }

    /// Finds the paths in a macro's arguments, which have no known grammar.
    fn read_tokens(&mut self, tokens: TokenStream) {
        let (mut paths, mut colons) = (Vec::<Names>::new(), 0);
        for token in tokens {
            match (&token, paths.last_mut()) {
                (TokenTree::Ident(name), Some(path)) if colons == 2 => path.push(name.to_string()),
                (TokenTree::Ident(name), _) => paths.push(vec![name.to_string()]),
                (TokenTree::Group(group), _) => self.read_tokens(group.stream()),
                _ => {}
            }
            let is_colon = matches!(token, TokenTree::Punct(mark) if mark.as_char() == ':');
            colons = if is_colon { colons + 1 } else { 0 };
        }
        self.module().mentions.extend(paths);
    }
}

impl Visit<'_> for Reader<'_> {
    fn visit_item(&mut self, item: &Item) {
        let (attributes, name) = match item {
            Item::Const(item) => (&item.attrs, Some(&item.ident)),
            Item::Enum(item) => (&item.attrs, Some(&item.ident)),
            Item::Fn(item) => (&item.attrs, Some(&item.sig.ident)),
            Item::Impl(item) => (&item.attrs, None),
            Item::Macro(item) => (&item.attrs, item.ident.as_ref()),
            Item::Static(item) => (&item.attrs, Some(&item.ident)),
            Item::Struct(item) => (&item.attrs, Some(&item.ident)),
            Item::Trait(item) => (&item.attrs, Some(&item.ident)),
            Item::Type(item) => (&item.attrs, Some(&item.ident)),
            Item::Union(item) => (&item.attrs, Some(&item.ident)),
            Item::Use(item) => (&item.attrs, None),
            _ => return visit::visit_item(self, item),
        };
        if !for_tests(attributes) {
            self.module().defined.extend(name.map(ToString::to_string));
            self.module().calls_macro |= matches!(item, Item::Macro(_)) && name.is_none();
            visit::visit_item(self, item);
        }
    }

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        self.at.push(item.ident.to_string());
        if for_tests(&item.attrs) {
            self.modules.test_only.push(self.at.clone());
        } else if let Some((_, items)) = &item.content {
            items.iter().for_each(|item| self.visit_item(item));
        }
        self.at.pop();
    }

    fn visit_impl_item_fn(&mut self, item: &syn::ImplItemFn) {
        if !for_tests(&item.attrs) {
            visit::visit_impl_item_fn(self, item);
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.read_use(&item.tree, Names::new());
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let names = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
        self.module().mentions.insert(names);
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        match syn::parse2::<syn::File>(call.tokens.clone()) {
            Ok(items) => self.visit_file(&items),
            Err(_) => self.read_tokens(call.tokens.clone()),
        }
    }

    /// `pub(in path)` imports nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}
