// Package emit prints a fixed-point design as Verilog, VHDL and C. Each of the
// three gives, bit for bit, the output of the simulator in package sim.
package emit

import "github.com/frmgen/frmgen/filter"

// File is one emitted file.
type File struct {
	// Path is relative to the output folder, with forward slashes.
	Path string
	Data []byte
}

// Files returns the Verilog, the VHDL and the C of a fixed-point design.
func Files(d *filter.Design) ([]File, error) {
	c, err := C(d)
	if err != nil {
		return nil, err
	}
	rtl, err := RTL(d)
	if err != nil {
		return nil, err
	}
	return append(rtl, c...), nil
}
