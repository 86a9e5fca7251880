//! The tags that describe a picture, such as its title and date, which go with it from the file
//! that it was read from to any that it is written to. They are kept as TIFF and Exif store them.

use super::directory::Directory;
use super::field::Field;
use super::flaws::Flaws;
use super::tag::{self, kind};
use crate::format::date::Date;
use crate::format::xmp;
use std::sync::Arc;

const DOCUMENT_NAME: u16 = 269;
const PAGE_NUMBER: u16 = 297;
const DATE_CHANGED: u16 = 306;
const XMP: u16 = 700;
const FIRST_PRIVATE_TAG: u16 = 32768;
const IPTC: u16 = 33723;
const DATE_TAKEN: u16 = 36867;
const ZONE_CHANGED: u16 = 36880;
const ZONE_TAKEN: u16 = 36881;
const GDAL_METADATA: u16 = 42112;
/// Entries may share their values, so without a bound a small file could fill any memory.
const MOST_BYTES: u64 = 64 << 20;

/// One of the directories that tags lie in.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Section {
    Page,
    /// How a photograph was taken.
    Exif,
    /// Where it was taken.
    Gps,
}

impl Section {
    const ALL: [Section; 3] = [Section::Page, Section::Exif, Section::Gps];

    /// Whether a tag stays true when the pixels change, and holds no offset into its file.
    pub fn keeps(self, tag: u16, kind: u16) -> bool {
        match (self, tag) {
            _ if !(kind::BYTE..=kind::SIGNED_RATIONAL).contains(&kind) => false,
            (Section::Page, _) if kind > kind::SIGNED_LONG => false,
            (Section::Page, DOCUMENT_NAME | PAGE_NUMBER | XMP | IPTC) => true,
            // Description, make, model, page name, software, date, artist, computer and printer.
            (Section::Page, 270..=272 | 285 | 305 | 306 | 315 | 316 | 337) => true,
            // How a fax was received, and Windows' rating, title, author and keywords.
            (Section::Page, 34908..=34911 | 18246 | 18249 | 40091..=40095) => true,
            (Section::Page, tag::EXIF_DIRECTORY | tag::GPS_DIRECTORY) => false,
            // The copyright is among these.
            (Section::Page, _) => tag >= FIRST_PRIVATE_TAG && kind == kind::ASCII,
            // Exposure and sensitivity.
            (Section::Exif, 33434 | 33437 | 34850 | 34852 | 34855 | 34864..=34869) => true,
            (Section::Exif, 37377..=37386 | 41483 | 41493 | 41985..=41994 | 41996) => true,
            // Versions, dates with their zones and fractions of a second, and a comment.
            (Section::Exif, 36864..=36868 | 36880..=36882 | 37510 | 37520..=37522 | 40960) => true,
            // The weather, the sensor, and the camera's owner and lens.
            (Section::Exif, 37888..=37893 | 41495 | 41728 | 41729 | 42032..=42044) => true,
            (Section::Exif, _) => false,
            (Section::Gps, _) => tag <= 31,
        }
    }
}

/// The texts that every format has a place for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Text {
    Title,
    Author,
    Description,
    Copyright,
}

impl Text {
    pub const ALL: [Text; 4] = [Text::Title, Text::Author, Text::Description, Text::Copyright];

    /// As PNG spells it.
    pub fn keyword(self) -> &'static str {
        ["Title", "Author", "Description", "Copyright"][self as usize]
    }

    /// The standard tag, and the one in which Windows keeps the same text as UTF-16.
    fn tags(self) -> (u16, Option<u16>) {
        match self {
            Text::Title => (DOCUMENT_NAME, Some(40091)),
            Text::Author => (315, Some(40093)),
            Text::Description => (270, None),
            Text::Copyright => (33432, None),
        }
    }
}

/// Whatever its format says, a text is UTF-8 if it can be, and otherwise Latin-1.
pub(crate) fn decoded(bytes: &[u8]) -> String {
    let latin_1 = |_| bytes.iter().copied().map(char::from).collect();
    str::from_utf8(bytes).map_or_else(latin_1, str::to_owned)
}

/// The fields of each section, in the order of their tags.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Description([Vec<Field>; 3]);

impl Description {
    /// PNG's keyword for when a picture was made.
    pub(crate) const CREATION_KEYWORD: &str = "Creation Time";

    pub(crate) fn of_page(document: &str, number: u16, count: u16) -> Description {
        let number = Field::new(PAGE_NUMBER, kind::SHORT, &[number.into(), count.into()]);
        Description([vec![Field::text(DOCUMENT_NAME, document), number], Vec::new(), Vec::new()])
    }

    /// From keywords and texts, such as a PNG file's chunks have.
    pub fn of_texts(
        chunks: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Option<Arc<Description>> {
        let mut description = Description::default();
        for (keyword, text) in chunks {
            let is = |name: &str| keyword.as_ref().eq_ignore_ascii_case(name);
            if let Some(which) = Text::ALL.into_iter().find(|which| is(which.keyword())) {
                description.add(Section::Page, Field::text(which.tags().0, text.as_ref()));
            } else if is(Description::CREATION_KEYWORD)
                && let Some(date) = Date::parse(text.as_ref())
            {
                description.add(Section::Exif, Field::text(DATE_TAKEN, &date.in_exif()));
                if let Some(zone) = date.zone() {
                    description.add(Section::Exif, Field::text(ZONE_TAKEN, &zone));
                }
            }
        }
        description.shared()
    }

    /// All that `first` says, and what only `second` does.
    pub fn merged(
        first: Option<Arc<Description>>,
        second: Option<Arc<Description>>,
    ) -> Option<Arc<Description>> {
        let (Some(first), Some(second)) = (&first, &second) else { return first.or(second) };
        let mut both = Description::clone(first);
        second.fields().for_each(|(section, field)| both.add(section, field.clone()));
        both.shared()
    }

    /// From a page's directory and those that it points to. Only a fault in its own is a flaw.
    pub(super) fn read(page: &Directory, flaws: &mut Flaws) -> Option<Description> {
        let child = |tag| Directory::read(page.file, page.option(tag)?).ok();
        let (exif, gps) = (child(tag::EXIF_DIRECTORY), child(tag::GPS_DIRECTORY));
        let (mut description, mut room) = (Description::default(), MOST_BYTES);
        let directories = [Some(page), exif.as_ref(), gps.as_ref()];
        for (section, directory) in Section::ALL.into_iter().zip(directories) {
            let Some(directory) = directory else { continue };
            for entry in directory.entries.iter().filter(|it| section.keeps(it.tag, it.kind)) {
                let stored = room.checked_sub(entry.bytes()).and_then(|left| {
                    room = left;
                    directory.stored(entry, usize::MAX).ok()
                });
                match stored {
                    Some(bytes) => {
                        let field = Field { tag: entry.tag, kind: entry.kind, bytes };
                        description.add(section, field.in_order(page.file.layout.big_endian));
                    }
                    None if section == Section::Page => {
                        flaws.remark("a descriptive tag cannot be read");
                    }
                    None => {}
                }
            }
        }
        (description != Description::default()).then_some(description)
    }

    /// Adds each field to `bytes`: its section, tag, type and length, and then its values.
    pub(crate) fn pack(&self, bytes: &mut Vec<u8>) {
        for (section, field) in self.fields() {
            let head =
                [section as u32, field.tag.into(), field.kind.into(), field.bytes.len() as u32];
            bytes.extend(head.map(u32::to_le_bytes).as_flattened());
            bytes.extend(&field.bytes);
        }
    }

    pub(crate) fn unpack(mut bytes: &[u8]) -> Option<Description> {
        let mut description = Description::default();
        while !bytes.is_empty() {
            let head: &[[u8; 4]; 4] = bytes.split_off(..16)?.as_chunks().0.first_chunk()?;
            let [section, tag, kind, length] = head.map(u32::from_le_bytes);
            let (section, tag, kind) =
                (*Section::ALL.get(section as usize)?, tag as u16, kind as u16);
            let bytes = bytes.split_off(..length as usize)?.to_vec();
            section
                .keeps(tag, kind)
                .then(|| description.add(section, Field { tag, kind, bytes }))?;
        }
        Some(description)
    }

    /// `None` if it says nothing.
    pub(crate) fn shared(self) -> Option<Arc<Description>> {
        (self != Description::default()).then(|| Arc::new(self))
    }

    /// Of two fields with one tag, the first counts.
    pub(crate) fn add(&mut self, section: Section, mut field: Field) {
        if field.kind == kind::ASCII && field.bytes.last() != Some(&0) {
            field.bytes.push(0);
        }
        let fields = &mut self.0[section as usize];
        if let Err(place) = fields.binary_search_by_key(&field.tag, |field| field.tag) {
            fields.insert(place, field);
        }
    }

    pub(crate) fn section(&self, section: Section) -> &[Field] {
        &self.0[section as usize]
    }

    pub(crate) fn fields(&self) -> impl Iterator<Item = (Section, &Field)> {
        let sections = Section::ALL.into_iter();
        sections.flat_map(|section| self.section(section).iter().map(move |field| (section, field)))
    }

    /// The directories that the page's own points to, each with the tag that does so.
    pub(crate) fn children(&self) -> [(u16, &[Field]); 2] {
        [(tag::EXIF_DIRECTORY, Section::Exif), (tag::GPS_DIRECTORY, Section::Gps)]
            .map(|(tag, section)| (tag, self.section(section)))
    }

    /// Leaves out the position on Earth. In XMP, Exif's schema, IPTC's and those of drones each have
    /// their own names for one, and GDAL copies Exif's into a text.
    pub(crate) fn without_position(mut self) -> Description {
        const WORDS: [&str; 3] = ["gps", "latitude", "longitude"];
        self.0[Section::Gps as usize].clear();
        let fields = &mut self.0[Section::Page as usize];
        fields.retain(|field| field.tag != GDAL_METADATA || !xmp::has_any(&field.bytes, &WORDS));
        self.without_properties(&WORDS)
    }

    /// The tags of the page's own directory, without a position.
    pub(super) fn page_alone(&self) -> Description {
        Description([self.section(Section::Page).to_vec(), Vec::new(), Vec::new()])
            .without_position()
    }

    /// Leaves out what was true only in the old file: the page's number, and what XMP says of pixels.
    pub(crate) fn without_stale(mut self) -> Description {
        self.0[Section::Page as usize].retain(|field| field.tag != PAGE_NUMBER);
        let size = [":imagewidth", ":imagelength", ":pixelxdimension", ":pixelydimension"];
        self.without_properties(&size).without_properties(&[":orientation", ":thumbnails"])
    }

    fn without_properties(mut self, words: &[&str]) -> Description {
        let fields = &mut self.0[Section::Page as usize];
        fields.retain_mut(|field| field.tag != XMP || xmp::erase(&mut field.bytes, words));
        self
    }

    /// Leaves out XMP and IPTC, which say the same things as the tags in languages of their own.
    pub(crate) fn without_packets(mut self) -> Description {
        self.0[Section::Page as usize].retain(|field| !matches!(field.tag, XMP | IPTC));
        self
    }

    /// Replaces a text, or removes it if the new one is empty. No copy of the old one is kept.
    pub(crate) fn with_text(mut self, which: Text, text: &str) -> Description {
        let (standard, windows) = which.tags();
        self.0[Section::Page as usize].retain(|it| it.tag != standard && Some(it.tag) != windows);
        if !text.is_empty() {
            self.add(Section::Page, Field::text(standard, text));
        }
        self.without_packets()
    }

    fn bytes(&self, section: Section, tag: u16) -> Option<&[u8]> {
        Some(&self.section(section).iter().find(|field| field.tag == tag)?.bytes)
    }

    /// A field's text. Cameras fill an unused one with spaces.
    fn string(&self, section: Section, tag: u16) -> Option<String> {
        let bytes = self.bytes(section, tag)?.split(|&byte| byte == 0).next()?;
        let text = decoded(bytes);
        (!text.trim().is_empty()).then_some(text)
    }

    pub fn text(&self, which: Text) -> Option<String> {
        let (standard, windows) = which.tags();
        self.string(Section::Page, standard).or_else(|| {
            let units = self.bytes(Section::Page, windows?)?.as_chunks().0.iter();
            let units = units.map(|&unit| u16::from_le_bytes(unit)).take_while(|&unit| unit != 0);
            Some(String::from_utf16_lossy(&units.collect::<Vec<_>>())).filter(|it| !it.is_empty())
        })
    }

    fn date(&self, section: Section, tag: u16, zone: u16) -> Option<Date> {
        let zone = self.string(Section::Exif, zone).unwrap_or_default();
        Some(Date::parse(&self.string(section, tag)?)?.in_zone(&zone))
    }

    pub(crate) fn taken(&self) -> Option<Date> {
        self.date(Section::Exif, DATE_TAKEN, ZONE_TAKEN)
    }

    /// When the picture was taken or scanned, or failing that when it was last changed.
    pub fn created(&self) -> Option<Date> {
        self.taken().or_else(|| self.modified())
    }

    pub fn modified(&self) -> Option<Date> {
        self.date(Section::Page, DATE_CHANGED, ZONE_CHANGED)
    }

    /// Degrees north and east.
    pub fn position(&self) -> Option<[f64; 2]> {
        let coordinate = |side: u16, negative: u8| {
            let (numbers, _) = self.bytes(Section::Gps, side + 1)?.as_chunks();
            let (fractions, _) = numbers.as_chunks();
            let parts = fractions.iter().zip([1.0, 60.0, 3600.0]).map(|(fraction, per_degree)| {
                let [above, below] = fraction.map(|number| f64::from(u32::from_le_bytes(number)));
                above / below / per_degree
            });
            let degrees = parts.reduce(|sum, part| sum + part).filter(|it| it.is_finite())?;
            let is_negative = self.bytes(Section::Gps, side)?.first() == Some(&negative);
            Some(if is_negative { -degrees } else { degrees })
        };
        Some([coordinate(1, b'S')?, coordinate(3, b'W')?])
    }
}
