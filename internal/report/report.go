// Package report writes report.html: one page, with no script and no outside
// resource, that shows what a design does and what it costs.
package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"

	"github.com/frmgen/frmgen/filter"
	"github.com/frmgen/frmgen/internal/version"
	"github.com/frmgen/frmgen/sim"
)

// Input is what the page shows. The response, the verdict, the word widths and
// the counts are worked out afresh from the design.
type Input struct {
	// Design is a valid design, in floating or fixed point.
	Design *filter.Design
	// Measured is what the bit-true simulator showed, or nil if it was not run.
	Measured *sim.Measurement
	// Warnings are shown before the design's own notes.
	Warnings []string
	// Tables follow the table of costs, for instance with a device's resources.
	Tables []Table
}

// Table is plain text in rows. The first cell of each row names it.
type Table struct {
	Title  string
	Header []string
	Rows   [][]string
}

//go:embed page.html
var pageText string

// page is all that the template prints.
type page struct {
	Name, Version    string
	Met              bool
	Verdict          string
	Highlights       []highlight
	Notes            []string
	Bands            Table
	Wide, Narrow     figure // the whole response, for either width of window
	Zooms            []figure
	Diagram          diagram
	Subfilters       []figure
	Costs, Precision []Table
}

// highlight is one large figure at the top of the page.
type highlight struct {
	Value, Label, Remark string
}

// Write writes the page. The same input gives the same bytes.
func Write(w io.Writer, in Input) error {
	t, err := template.New("page").Parse(pageText)
	if err != nil {
		return fmt.Errorf("report: %w", err)
	}
	s := newSubject(in)
	whole := s.magnitude(0, 1)
	p := page{
		Name: s.design.Name, Version: version.String(), Met: s.met(), Verdict: s.verdict(),
		Highlights: s.highlights(), Notes: s.notes(in.Warnings), Bands: s.bandTable(),
		Wide: whole.figure(wideSize), Narrow: whole.figure(tileSize),
		Diagram: newDiagram(s.design, s.signals),
		Costs:   append([]Table{s.costTable()}, in.Tables...), Precision: s.precisionTables(),
	}
	for _, c := range s.zooms() {
		p.Zooms = append(p.Zooms, c.figure(tileSize))
	}
	for _, c := range s.subfilters() {
		p.Subfilters = append(p.Subfilters, c.figure(smallSize))
	}
	if err := t.Execute(w, p); err != nil {
		return fmt.Errorf("report: %w", err)
	}
	return nil
}
