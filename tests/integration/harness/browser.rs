//! A browser with no JavaScript. It reads a page's forms, and sends them as a real one would.

use super::{Registry, Response, Server};
use scraper::{ElementRef, Html, Selector};

#[derive(Clone)]
pub struct Browser<'a> {
    pub server: &'a Server,
    pub cookie: String,
}

pub struct Page<'a> {
    browser: Browser<'a>,
    /// The address that the redirects led to.
    pub path: String,
    pub response: Response,
}

#[derive(Clone)]
pub struct Form<'a> {
    browser: Browser<'a>,
    pub action: String,
    pub fields: Vec<(String, String)>,
    is_multipart: bool,
    file: Option<(String, Vec<u8>)>,
}

fn all<'a>(within: ElementRef<'a>, selector: &str) -> Vec<ElementRef<'a>> {
    within.select(&Selector::parse(selector).unwrap()).collect()
}

fn words(element: ElementRef<'_>) -> String {
    element.text().collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Registry {
    pub fn token(&self, name: &str, flags: &[&str]) -> String {
        self.run(&[&["token", "create", name], flags].concat()).ok().trim().to_owned()
    }
}

impl Server {
    pub fn browser(&self) -> Browser<'_> {
        Browser { server: self, cookie: String::new() }
    }

    pub fn sign_in(&self, token: &str) -> Browser<'_> {
        self.browser()
            .open("/publish")
            .form("Sign in")
            .set("token", token)
            .send()
            .status(200)
            .browser
    }
}

impl<'a> Browser<'a> {
    pub fn open(&self, path: &str) -> Page<'a> {
        self.request("GET", path, "text/plain", b"")
    }

    pub fn request(&self, method: &str, path: &str, media_type: &str, body: &[u8]) -> Page<'a> {
        let headers = [
            ("Cookie", self.cookie.as_str()),
            ("Accept", "text/html"),
            ("Content-Type", media_type),
            ("Origin", &self.server.origin),
        ];
        let response = self.server.try_send(method, path, &headers, body).unwrap();
        let mut browser = self.clone();
        if let Some((cookie, _)) = response.header("Set-Cookie").split_once(';') {
            browser.cookie = cookie.to_owned();
        }
        match response.status {
            303 => browser.open(response.header("Location")),
            _ => Page { browser, path: path.to_owned(), response },
        }
    }
}

impl<'a> Page<'a> {
    /// Returns the words of each element that a CSS selector finds.
    pub fn texts(&self, selector: &str) -> Vec<String> {
        all(Html::parse_document(&self.response.body).root_element(), selector)
            .into_iter()
            .map(words)
            .collect()
    }

    pub fn browser(self) -> Browser<'a> {
        self.browser
    }

    #[track_caller]
    pub fn status(self, status: u16) -> Self {
        assert_eq!(
            self.response.status,
            status,
            "{:?} {:?}",
            self.texts("[role=alert]"),
            self.texts("main")
        );
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        let text = self.texts("main").concat();
        assert!(text.contains(words), "no {words:?} in {text}");
        self
    }

    #[track_caller]
    pub fn never_says(self, words: &str) -> Self {
        let text = self.texts("main").concat();
        assert!(!text.contains(words), "{words:?} in {text}");
        self
    }

    /// Returns the form of the first button that starts with some words, as that button sends it.
    #[track_caller]
    pub fn form(&self, button: &str) -> Form<'a> {
        let document = Html::parse_document(&self.response.body);
        let mut buttons = all(document.root_element(), "main form button").into_iter();
        let Some(button) = buttons.find(|&other| words(other).starts_with(button)) else {
            panic!("no button {button:?} in {:?}", self.texts("main"))
        };
        let form = button
            .ancestors()
            .filter_map(ElementRef::wrap)
            .find(|element| element.value().name() == "form")
            .unwrap();
        let controls = all(form, "input, textarea, select").into_iter().chain([button]);
        Form {
            browser: self.browser.clone(),
            action: button.attr("formaction").or(form.attr("action")).unwrap().to_owned(),
            fields: controls
                .filter_map(|control| Some((control.attr("name")?.to_owned(), value_of(control)?)))
                .collect(),
            is_multipart: form.attr("enctype").is_some(),
            file: None,
        }
    }

    #[track_caller]
    pub fn press(&self, button: &str) -> Self {
        self.form(button).send()
    }
}

/// Returns what a control sends. A one-line field loses its line breaks, and others get CR LF.
fn value_of(control: ElementRef<'_>) -> Option<String> {
    let value = control.attr("value");
    let text = match (control.value().name(), control.attr("type")) {
        ("textarea", _) => control.text().collect(),
        ("select", _) => {
            let option = *all(control, "[selected]").first().or(all(control, "option").first())?;
            option.attr("value").map_or_else(|| words(option), str::to_owned)
        }
        (_, Some("file")) => return None,
        (_, Some("checkbox" | "radio")) => {
            control.attr("checked").map(|_| value.unwrap_or("on"))?.to_owned()
        }
        (_, Some("hidden")) => value.unwrap_or_default().to_owned(),
        _ => value.unwrap_or_default().replace(['\r', '\n'], ""),
    };
    Some(text.replace("\r\n", "\n").replace(['\r', '\n'], "\r\n"))
}

impl<'a> Form<'a> {
    pub fn values(&self, name: &str) -> Vec<&str> {
        self.fields.iter().filter(|field| field.0 == name).map(|field| field.1.as_str()).collect()
    }

    /// Fills in the field of this name, which the form must have.
    #[track_caller]
    pub fn set(self, name: &str, value: &str) -> Self {
        self.set_nth(name, 0, value)
    }

    #[track_caller]
    pub fn set_nth(mut self, name: &str, position: usize, value: &str) -> Self {
        let Some(field) = self.fields.iter_mut().filter(|field| field.0 == name).nth(position)
        else {
            panic!("no field {name:?}")
        };
        value.clone_into(&mut field.1);
        self
    }

    pub fn tick(mut self, name: &str, value: &str) -> Self {
        self.fields.push((name.to_owned(), value.to_owned()));
        self
    }

    pub fn untick(mut self, name: &str) -> Self {
        self.fields.retain(|field| field.0 != name);
        self
    }

    pub fn file(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        Self { file: Some((name.to_owned(), content.as_ref().to_vec())), ..self }
    }

    pub fn send(&self) -> Page<'a> {
        self.send_from(&self.browser)
    }

    pub fn send_from<'b>(&self, browser: &Browser<'b>) -> Page<'b> {
        if !self.is_multipart {
            let body =
                form_urlencoded::Serializer::new(String::new()).extend_pairs(&self.fields).finish();
            return browser.request(
                "POST",
                &self.action,
                "application/x-www-form-urlencoded",
                body.as_bytes(),
            );
        }
        let part = |name: &str, content: &[u8]| {
            [
                format!("--boundary\r\nContent-Disposition: form-data; name={name}\r\n\r\n")
                    .as_bytes(),
                content,
                b"\r\n",
            ]
            .concat()
        };
        let fields =
            self.fields.iter().map(|(name, value)| part(&format!("{name:?}"), value.as_bytes()));
        let file = self
            .file
            .iter()
            .map(|(name, bytes)| part(&format!("\"file\"; filename={name:?}"), bytes));
        let body: Vec<u8> = fields.chain(file).flatten().chain(*b"--boundary--\r\n").collect();
        browser.request("POST", &self.action, "multipart/form-data; boundary=boundary", &body)
    }
}
