;;; Cleaning pages, and finding their text. Those with a comment and no definition are primitives.

(define-library (caper picture document)
  (import (scheme base)
          (only (caper primitives) picture-even-background picture-binarise picture-clear-edges
                %picture-despeckle picture-content %picture-trim %picture-skew %picture-deskew
                picture-columns picture-lines picture-layout)
          (caper core options) (only (caper picture filter) filter-number))
  (export picture-even-background picture-binarise picture-clear-edges picture-despeckle
          picture-content picture-trim picture-skew picture-deskew
          picture-columns picture-lines picture-words picture-layout)
  (begin
    ;;> (picture-even-background page)
    ;;> A new picture whose paper is white, wherever it was tinted, shaded or unevenly lit. Print keeps
    ;;> its colour, and so does a picture on the page that has a sharp edge. Alpha stays as it is.

    ;;> (picture-binarise page)
    ;;> A new bitmap that is black where there is ink. It evens the background, and chooses a threshold
    ;;> that suits how dark the ink is.

    ;;> (picture-clear-edges page)
    ;;> A new picture, with the paper's colour in place of what is not the page: the table around a
    ;;> photographed sheet, and the shadows of a scanner's lid or a book's spine.

    ;;> (picture-despeckle page option ...)
    ;;> A new picture, with the paper's colour in place of specks. The option size is the most pixels
    ;;> that a speck has. By default it goes by the size of the letters, and spares dots and full stops.
    (define (picture-despeckle page . options)
      (with-options options ((size #f))
        (%picture-despeckle page size)))

    ;;> (picture-content page)
    ;;> The rectangle that holds the print, as a list (row col height width), or #f if the page is
    ;;> blank. It ignores specks, a sliver of the facing page, and what picture-clear-edges clears.

    ;;> (picture-trim page option ...)
    ;;> A copy of the rectangle that picture-content finds, or of the whole of a blank page. The option
    ;;> margin is how many pixels to keep around it, as far as the page has them. By default it is 0.
    (define (picture-trim page . options)
      (with-options options ((margin 0))
        (%picture-trim page margin)))

    ;;> (picture-skew page)
    ;;> Two values: how many degrees the lines of text are turned anticlockwise, within 15 either way,
    ;;> and the confidence in that, from 0 to 1. It is low for a photograph and 0 for a blank page.
    (define (picture-skew page)
      (let ((skew (%picture-skew page)))
        (values (car skew) (cdr skew))))

    ;;> (picture-deskew page option ...)
    ;;> A new picture whose lines of text are level. It is a plain copy if picture-skew's confidence is
    ;;> below the option confidence, by default 0.3. The options grow, background and filter are
    ;;> picture-rotate's, but the filter is bicubic by default.
    (define (picture-deskew page . options)
      (with-options options ((confidence 0.3) (grow #t) (background #f) (filter 'bicubic))
        (%picture-deskew page confidence grow (filter-number filter) background)))

    ;;> (picture-layout page)
    ;;> The text of a level page in reading order, as a list of columns. A column is a list of lines,
    ;;> and a line a list of words. A word is a bitmap of its own ink, whose position on the page
    ;;> bitmap-orow and bitmap-ocol give. A title that spans columns is a column by itself. Rules and
    ;;> pictures are left out.

    ;;> (picture-columns page)
    ;;> A list with one bitmap for each column that picture-layout finds.

    ;;> (picture-lines page)
    ;;> A list with one bitmap for each line that picture-layout finds.

    ;;> (picture-words page)
    ;;> A list of all the words that picture-layout finds.
    (define (picture-words page)
      (apply append (apply append (picture-layout page))))))
