//! Primitives that clean pages and find their text.

use caper_imaging::Region;
use caper_imaging::document::Layout;
use caper_imaging::filter::Rotation;
use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::value::Value;

use super::edits::list_of_pictures;
use super::filters::FilterNumber;
use super::{AnyColour, AnyPicture, NewPicture, produced};
use crate::image::arguments::Finite;
use crate::image::checked;

fn layout(page: AnyPicture) -> Result<Layout> {
    checked(page.borrow().view().layout())
}

fn list_of<'h, T>(
    heap: Heap<'h>,
    items: Vec<T>,
    convert: impl Fn(T) -> Result<Value<'h>>,
) -> Result<Value<'h>> {
    Ok(Value::list(heap, items.into_iter().map(convert).collect::<Result<Vec<_>>>()?))
}

primitives! {
    /// A page whose paper is white all over.
    "picture-even-background" => Impure
    fn picture_even_background(page: AnyPicture) -> Result<NewPicture> {
        produced(page.borrow().view().even_background())
    }

    /// A bitmap of a page's ink.
    "picture-binarise" => Impure fn picture_binarise(page: AnyPicture) -> Result<NewPicture> {
        produced(page.borrow().view().binarise())
    }

    /// A page without what lies around it.
    "picture-clear-edges" => Impure fn picture_clear_edges(page: AnyPicture) -> Result<NewPicture> {
        produced(page.borrow().view().clear_edges())
    }

    /// A page without its specks. A size of `#f` goes by the letters.
    "%picture-despeckle" => Impure
    fn picture_despeckle(page: AnyPicture, size: Option<usize>) -> Result<NewPicture> {
        produced(page.borrow().view().despeckle(size))
    }

    /// A list of the row, column, height and width of a page's print, or `#f`.
    "picture-content" => Impure
    fn picture_content<'h>(heap: Heap<'h>, page: AnyPicture) -> Result<Option<Value<'h>>> {
        let list = |Region { row, col, height, width }| {
            Value::list(heap, [row, col, height, width].map(Value::from))
        };
        Ok(checked(page.borrow().view().content())?.map(list))
    }

    /// A page's print and a margin.
    "%picture-trim" => Impure fn picture_trim(page: AnyPicture, margin: usize) -> Result<NewPicture> {
        produced(page.borrow().view().trim(margin))
    }

    /// A pair of a page's skew and the confidence in it.
    "%picture-skew" => Impure fn picture_skew<'h>(heap: Heap<'h>, page: AnyPicture) -> Result<Value<'h>> {
        let skew = checked(page.borrow().view().skew())?;
        Ok(Value::cons(heap, Value::flonum(heap, skew.degrees), Value::flonum(heap, skew.confidence)))
    }

    /// A page made level, if its skew is found with enough confidence.
    "%picture-deskew" => Impure fn picture_deskew(
        page: AnyPicture, confidence: Finite, grow: bool, filter: FilterNumber, background: AnyColour
    ) -> Result<NewPicture> {
        let rotation = Rotation { grow, filter: filter.0, background: background.0 };
        produced(page.borrow().view().deskew(confidence.0, &rotation))
    }

    /// A list of a page's columns of text.
    "picture-columns" => Impure
    fn picture_columns<'h>(heap: Heap<'h>, page: AnyPicture) -> Result<Value<'h>> {
        list_of_pictures(heap, checked(layout(page)?.columns())?)
    }

    /// A list of a page's lines of text.
    "picture-lines" => Impure fn picture_lines<'h>(heap: Heap<'h>, page: AnyPicture) -> Result<Value<'h>> {
        list_of_pictures(heap, checked(layout(page)?.lines())?)
    }

    /// A list of columns, each a list of lines, each a list of words.
    "picture-layout" => Impure
    fn picture_layout<'h>(heap: Heap<'h>, page: AnyPicture) -> Result<Value<'h>> {
        let column = |lines| list_of(heap, lines, |words| list_of_pictures(heap, words));
        list_of(heap, checked(layout(page)?.words())?, column)
    }
}
