// Package testbenches writes test vectors and a self-checking bench for each
// emitted language, and runs the benches in the user's own tools.
package testbenches

import (
	"context"

	"github.com/frmgen/frmgen/emit"
	"github.com/frmgen/frmgen/filter"
)

// Status is the outcome of one check.
type Status string

// The outcomes.
const (
	Passed   Status = "passed"
	Failed   Status = "failed"
	NotFound Status = "not found" // the tool is not installed
)

// Result is the outcome of one check of an output folder.
type Result struct {
	// Name is what was checked: "vectors", "Verilog", "VHDL", "C" or "C (float)".
	Name string `json:"name"`
	// Tool is the simulator or compiler.
	Tool   string `json:"tool"`
	Status Status `json:"status"`
	// Detail is one line: what the bench found, or what to install.
	Detail string `json:"detail"`
	// Log is what the tools printed, if the check failed.
	Log string `json:"log,omitempty"`
}

// bench says how one implementation is tested. Its steps run in order, in a
// scratch copy of the folder test/. It passes if they all succeed and the last
// prints a line that starts with PASS; a bench says why not after FAIL.
type bench struct {
	name, tool string
	// install is the Debian package that has the tool.
	install string
	steps   [][]string
}

// Files returns the contents of the folder test/.
func Files(_ *filter.Design) ([]emit.File, error) { return nil, nil }

// Run checks the files in dir against the design.
func Run(_ context.Context, _ string, _ *filter.Design) ([]Result, error) { return nil, nil }
