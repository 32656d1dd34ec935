//! Writes XML in the form that the W3C calls "Exclusive XML Canonicalization with comments".
//! RDF/XML defines the value of an XML literal as that form of its markup, so the value does not
//! depend on the file around it.

use crate::sorting::SharedSort;

/// The name of an element or an attribute.
pub struct XmlName {
    /// The name as it is written, with any prefix.
    pub written: String,
    /// The IRI of the name's XML namespace, or the empty string if it has none.
    pub namespace: String,
}

#[derive(Default)]
pub struct CanonicalXml {
    text: String,
    /// The prefixes that the open elements have declared, each with its namespace. The default
    /// namespace has the empty prefix.
    declared: Vec<(String, String)>,
    open: Vec<UnclosedElement>,
}

struct UnclosedElement {
    name: String,
    /// How many namespace prefixes the enclosing elements have declared. When this element ends,
    /// the list of declared prefixes is cut back to this length.
    outer_prefixes: usize,
}

impl XmlName {
    pub fn prefix(&self) -> &str {
        self.written.split_once(':').map_or("", |(prefix, _)| prefix)
    }

    pub fn local(&self) -> &str {
        self.written.split_once(':').map_or(&self.written, |(_, local)| local)
    }
}

impl CanonicalXml {
    /// Starts an element. `attributes` must not include `xmlns` declarations. This method writes
    /// those itself, for each prefix that the element uses and that no enclosing element has
    /// declared.
    pub fn open(&mut self, name: XmlName, mut attributes: Vec<(XmlName, String)>) {
        let outer_prefixes = self.declared.len();
        self.text.extend(["<", &name.written]);

        let prefixed = attributes.iter().map(|(name, _)| name);
        let mut used = Vec::from_iter(prefixed.filter(|name| !name.prefix().is_empty()));
        used.push(&name);
        used.shared_sort_by_key(|name| name.prefix());
        for name in used {
            self.declare(name.prefix(), &name.namespace);
        }

        attributes.shared_sort_by(|(a, _), (b, _)| {
            a.namespace.cmp(&b.namespace).then(a.local().cmp(b.local()))
        });
        for (name, value) in &attributes {
            self.write_attribute(&name.written, value);
        }
        self.text.push('>');
        self.open.push(UnclosedElement { name: name.written, outer_prefixes });
    }

    /// Ends the innermost element.
    pub fn close(&mut self) {
        if let Some(element) = self.open.pop() {
            self.declared.truncate(element.outer_prefixes);
            self.text.extend(["</", &element.name, ">"]);
        }
    }

    pub fn has_open_element(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn write_text(&mut self, text: &str) {
        for c in text.chars() {
            match c {
                '&' => self.text.push_str("&amp;"),
                '<' => self.text.push_str("&lt;"),
                '>' => self.text.push_str("&gt;"),
                '\r' => self.text.push_str("&#xD;"),
                _ => self.text.push(c),
            }
        }
    }

    pub fn write_comment(&mut self, comment: &str) {
        self.text.extend(["<!--", comment, "-->"]);
    }

    /// Writes an XML processing instruction, given the text between its `<?` and `?>`.
    pub fn write_instruction(&mut self, instruction: &str) {
        let (target, data) =
            instruction.split_once(char::is_whitespace).unwrap_or((instruction, ""));
        let data = data.trim_start();
        let space = if data.is_empty() { "" } else { " " };
        self.text.extend(["<?", target, space, data, "?>"]);
    }

    pub fn finish(self) -> String {
        self.text
    }

    fn declare(&mut self, prefix: &str, namespace: &str) {
        let in_force = self.declared.iter().rfind(|(declared, _)| declared == prefix);
        if prefix == "xml" || in_force.map_or("", |(_, namespace)| namespace) == namespace {
            return;
        }
        let colon = if prefix.is_empty() { "" } else { ":" };
        self.write_attribute(&format!("xmlns{colon}{prefix}"), namespace);
        self.declared.push((prefix.to_owned(), namespace.to_owned()));
    }

    fn write_attribute(&mut self, name: &str, value: &str) {
        self.text.extend([" ", name, "=\""]);
        for c in value.chars() {
            match c {
                '&' => self.text.push_str("&amp;"),
                '<' => self.text.push_str("&lt;"),
                '"' => self.text.push_str("&quot;"),
                '\t' => self.text.push_str("&#x9;"),
                '\n' => self.text.push_str("&#xA;"),
                '\r' => self.text.push_str("&#xD;"),
                _ => self.text.push(c),
            }
        }
        self.text.push('"');
    }
}
