package coeffile

import (
	"fmt"
	"slices"
	"strings"
)

func (r row) isNumeric() bool {
	return !slices.ContainsFunc(r.cells, func(c cell) bool { return c.text != "" && !c.isNumber() })
}

// isHeading reports whether a line is words, and not numbers with a slip in them.
func (r row) isHeading() bool {
	numbers, words := 0, 0
	for _, c := range r.cells {
		switch text := strings.ToLower(strings.TrimLeft(c.text, "+-")); {
		case c.isNumber() || text == "nan" || text == "inf" || isSpreadsheetError(c.text):
			numbers++
		case word.MatchString(text) || text != "" && !strings.ContainsAny(text[:1], "0123456789."):
			words++
		case c.text != "" && strings.Trim(c.text, "-_*") == "" || strings.Count(text, "-")+strings.Count(text, "/") == 2:
			// A rule, or a date.
			words++
		}
	}
	return words > 0 && (numbers <= words || numbers <= 3 && !r.cells[0].isNumber())
}

func (r row) text() string {
	texts := make([]string, len(r.cells))
	for i, c := range r.cells {
		texts[i] = c.text
	}
	return strings.Join(texts, " ")
}

// body returns the rows of numbers, without the headings above them or the
// labels before them, and the last heading.
func (r *reader) body(rows []row) (body []row, heading row, err error) {
	if r.Column == 0 && !slices.ContainsFunc(rows, row.isNumeric) {
		rows = unlabelled(rows)
	}
	// pandas heads an unnamed column with its number.
	if len(rows) > 3 && rows[0].text() == "0" && len(rows[1].cells) == 2 && isIndex(column(rows[1:], 0)) {
		rows = rows[1:]
	}
	holdsTap := func(next row) bool {
		return next.isNumeric() || r.Column > 0 && r.Column <= len(next.cells) && next.cells[r.Column-1].isNumber()
	}
	skipped := 0
	for skipped < len(rows) && !holdsTap(rows[skipped]) && rows[skipped].isHeading() {
		heading = rows[skipped]
		skipped++
	}
	if skipped > 0 && skipped < len(rows) {
		r.note("everything above line %d is skipped as a heading", rows[skipped].cells[0].line)
	}
	for _, next := range rows[skipped:] {
		if i := slices.IndexFunc(next.cells, func(c cell) bool { return !c.isNumber() }); i >= 0 && r.Column == 0 {
			return nil, row{}, notNumber(next.cells[i])
		}
	}
	return rows[skipped:], heading, nil
}

// unlabelled drops labels such as "h[3]" or "taps:" from the starts of rows.
func unlabelled(rows []row) []row {
	rows = slices.Clone(rows)
	for i, r := range rows {
		if rest := (row{r.cells[1:], r.open}); len(rest.cells) > 0 && rest.isNumeric() && (row{cells: r.cells[:1]}).isHeading() {
			rows[i] = rest
		}
	}
	return rows
}

func column(rows []row, index int) []cell {
	cells := make([]cell, len(rows))
	for i, r := range rows {
		cells[i] = cell{"", r.cells[0].line}
		if index < len(r.cells) {
			cells[i] = r.cells[index]
		}
	}
	return cells
}

// isMatrix reports whether rows in brackets are numbered, and so are a table.
func isMatrix(rows []row) bool {
	return isIndex(column(rows, 0)) && !slices.ContainsFunc(rows, func(r row) bool { return len(r.cells) != 2 })
}

// pick returns the cells that are the taps.
func (r *reader) pick(rows []row) ([]cell, error) {
	rows, heading, err := r.body(rows)
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	width := len(slices.MaxFunc(rows, func(a, b row) int { return len(a.cells) - len(b.cells) }).cells)
	numbered := width > 1 && isIndex(column(rows, 0))
	switch {
	case r.Column < 0 || r.Column > width || r.Row < 0 || r.Row > len(rows):
		return nil, faultAt(0, fmt.Sprintf("the table has %d rows and %d columns", len(rows), width), "count them from 1")
	case r.Column > 0:
		return column(rows, r.Column-1), nil
	case r.Row > 0:
		return rows[r.Row-1].cells, nil
	case len(rows) == 1 || width == 1 || r.Table.Format == List:
		return flatten(rows), nil
	case numbered && (width == 2 || heading.text() == strings.Join(csvHeading, " ")):
		return column(rows, 1), nil
	case len(rows) == 2 && isIndex(rows[0].cells) && len(rows[0].cells) == len(rows[1].cells):
		return rows[1].cells, nil
	case !numbered && rows[0].open && !rows[len(rows)-1].open:
		// Every line of a table would end alike.
		return flatten(rows), nil
	}
	return nil, faultAt(rows[1].cells[0].line,
		fmt.Sprintf("there are %d rows of up to %d numbers, which may be a table, several banks or one long list", len(rows), width),
		"pick the taps with --column N or --row N, or join the lines with --format list")
}
