//! Erasing properties from an XMP packet, which is XML.
//!
//! A property is an element or an attribute. It is overwritten with spaces, so the rest of the packet
//! stays as it was.

/// Erases each property whose name has one of the `words` in it, in any case. False if the packet
/// cannot be searched, because it is not in UTF-8 as it should be.
pub(crate) fn erase(packet: &mut [u8], words: &[&str]) -> bool {
    if packet.iter().rev().skip_while(|&&byte| byte == 0).any(|&byte| byte == 0) {
        return false;
    }
    // Where the element that is being erased starts, and how many elements are open within it.
    let mut erasing: Option<(usize, usize)> = None;
    let mut end = 0;
    while let Some(start) = find(packet, end, b"<") {
        let rest = &packet[start..];
        let others: [(&[u8], &[u8]); 3] =
            [(b"<!--", b"-->"), (b"<![CDATA[", b"]]>"), (b"<?", b"?>")];
        if let Some((_, close)) = others.iter().find(|(open, _)| rest.starts_with(open)) {
            end = find(packet, start, close).unwrap_or(packet.len());
            continue;
        }
        let name = rest.split(|byte| byte.is_ascii_whitespace() || *byte == b'>').next();
        let (is_closing, is_wanted) =
            (rest.starts_with(b"</"), !name.is_some_and(|name| has_any(name, words)));
        end = start + erase_attributes(&mut packet[start..], words);
        let opened = usize::from(!packet[..end].ends_with(b"/>"));
        erasing = match erasing {
            Some((from, depth)) => {
                Some((from, if is_closing { depth - 1 } else { depth + opened }))
            }
            None if is_wanted || is_closing => None,
            None => Some((start, opened)),
        };
        if let Some((from, _)) = erasing.take_if(|(_, depth)| *depth == 0) {
            packet[from..end].fill(b' ');
        }
    }
    if let Some((from, _)) = erasing {
        packet[from..].fill(b' ');
    }
    true
}

/// Erases such attributes from the tag that `markup` starts with, and gives its length.
fn erase_attributes(markup: &mut [u8], words: &[&str]) -> usize {
    let mut at = 0;
    while let Some(found) = markup[at..].iter().position(|byte| b">\"'".contains(byte)) {
        let quote = at + found;
        if markup[quote] == b'>' {
            return quote + 1;
        }
        let end = find(markup, quote + 1, &[markup[quote]]).map_or(markup.len(), |close| close + 1);
        let before = markup[at..quote].trim_ascii_end();
        let before = before.strip_suffix(b"=").unwrap_or(before).trim_ascii_end();
        let name = before.iter().rposition(u8::is_ascii_whitespace).map_or(0, |space| space + 1);
        if has_any(&before[name..], words) {
            markup[at + name..end].fill(b' ');
        }
        at = end;
    }
    markup.len()
}

/// The declaration of a prefix, such as `xmlns:gps`, is not a property.
pub(crate) fn has_any(name: &[u8], words: &[&str]) -> bool {
    let name = name.to_ascii_lowercase();
    !name.starts_with(b"xmlns:")
        && words.iter().any(|word| find(&name, 0, word.as_bytes()).is_some())
}

fn find(bytes: &[u8], from: usize, wanted: &[u8]) -> Option<usize> {
    Some(from + bytes[from..].windows(wanted.len()).position(|window| window == wanted)?)
}
