//! ORCID iDs, which identify researchers.

/// What the address of every ORCID iD starts with.
pub const ADDRESS: &str = "https://orcid.org/";

/// The length of an iD such as `0000-0002-1825-0097`.
pub const LENGTH: usize = 19;

/// Returns the address of an ORCID iD that is given alone, as an address, or in the form
/// `iD@orcid.org` that Apache's module for OpenID Connect makes. Returns `None` for any other text.
pub fn address_of(text: &str) -> Option<String> {
    let starts = [ADDRESS, "http://orcid.org/", "orcid.org/"];
    let after_host = starts.iter().find_map(|start| text.strip_prefix(start));
    let id = after_host.or(text.strip_suffix("@orcid.org")).unwrap_or(text);
    is_valid(id).then(|| format!("{ADDRESS}{id}"))
}

/// Whether a text has four groups of four digits, and the right check character of ISO 7064.
pub fn is_valid(id: &str) -> bool {
    if id.len() != LENGTH || id.split('-').any(|group| group.len() != 4) {
        return false;
    }
    let mut characters = id.chars().filter(|&c| c != '-');
    let check = characters.next_back();
    let total = characters.try_fold(0, |total, c| Some((total + c.to_digit(10)?) * 2));
    let expected = total.map(|total| char::from_digit((12 - total % 11) % 11, 10).unwrap_or('X'));
    expected == check
}

#[cfg(test)]
mod tests {
    use super::address_of;

    #[test]
    fn each_way_to_write_an_id_gives_its_address() {
        for id in ["0000-0002-1825-0097", "0000-0002-1694-233X"] {
            let address = format!("https://orcid.org/{id}");
            for text in [id, &address, &format!("{id}@orcid.org")] {
                assert_eq!(address_of(text).as_ref(), Some(&address));
            }
        }
    }

    #[test]
    fn a_wrong_check_digit_or_another_host_is_no_id() {
        for text in ["0000-0002-1825-0098", "0000-0002-1825-0097@example.org", "ann", ""] {
            assert_eq!(address_of(text), None);
        }
    }
}
