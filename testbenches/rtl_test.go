package testbenches

import (
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/frmgen/frmgen/emit"
	"github.com/frmgen/frmgen/filter"
	"github.com/frmgen/frmgen/internal/datapath"
	"github.com/frmgen/frmgen/internal/testdesign"
	"github.com/frmgen/frmgen/internal/toolrun"
	"github.com/frmgen/frmgen/internal/toolrun/tooltest"
)

var rtlGraphs = flag.Int("rtl.graphs", 48, "how many random graphs to run in Verilog and VHDL")

// writeRTL writes the RTL of a design, its benches, and vectors from the
// reference for an input. It returns the folder test/.
func writeRTL(t *testing.T, d *filter.Design, input []int64) string {
	t.Helper()
	tooltest.Need(t, "iverilog", "vvp", "verilator", "ghdl")
	code, err := emit.RTL(d)
	if err != nil {
		t.Fatal(err)
	}
	benches, err := rtlFiles(d)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	for _, f := range slices.Concat(code, benches) {
		tooltest.Write(t, dir, f.Path, f.Data)
	}
	for name, samples := range map[string][]int64{"input.txt": input, "expected.txt": testdesign.Reference(d, input)} {
		lines := strings.ReplaceAll(strings.Trim(fmt.Sprint(samples), "[]"), " ", "\n")
		tooltest.Write(t, dir, "test/"+name, []byte(lines+"\n"))
	}
	return filepath.Join(dir, "test")
}

// simulateRTL wants a pass from both benches, and not a word more.
func simulateRTL(t *testing.T, dir string, d *filter.Design) {
	t.Helper()
	for _, b := range rtlBenches(d) {
		tooltest.Silent(t, dir, b.steps[0]...)
		if output := tooltest.Run(t, dir, b.steps[1]...); !strings.HasPrefix(output, "PASS: ") || strings.Count(output, "\n") != 1 {
			t.Errorf("%s printed:\n%s", b.tool, output)
		}
	}
}

func lintRTL(t *testing.T, dir string, d *filter.Design) {
	t.Helper()
	tooltest.Silent(t, dir, "verilator", "--lint-only", "-Wall", "../verilog/"+d.Name+".v")
	for _, standard := range []string{"--std=93", "--std=08"} {
		tooltest.Silent(t, dir, "ghdl", "-a", standard, "-Wunused", "-Whide", "--workdir=..", "../vhdl/"+d.Name+".vhd", d.Name+"_tb.vhd")
	}
	// Synthesis prints a note for each RAM that it finds.
	if notes := tooltest.Run(t, dir, "ghdl", "--synth", "--out=none", "../vhdl/"+d.Name+".vhd", "-e", d.Name); strings.Contains(notes, "warning") {
		t.Errorf("ghdl --synth printed:\n%s", notes)
	}
}

// noiseFor is long enough to fill the delay lines and meet every kind of traffic.
func noiseFor(t *testing.T, d *filter.Design, seed uint64) []int64 {
	t.Helper()
	path, err := datapath.Build(d)
	if err != nil {
		t.Fatal(err)
	}
	return testdesign.Noise(d, seed, max(path.Memory+64, 550))
}

func checkRTL(t *testing.T, d *filter.Design, input []int64) {
	t.Helper()
	dir := writeRTL(t, d, input)
	lintRTL(t, dir, d)
	simulateRTL(t, dir, d)
}

func TestRTLOfRandomGraphs(t *testing.T) {
	options := []testdesign.Options{{}, {InnerOverflow: true}, testdesign.Wide, {Taps: 24, Stride: 9, Nodes: 9}}
	for seed := range *rtlGraphs {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			d := testdesign.Random(uint64(seed), options[seed%4])
			channels := []int{1, 1, 2, 1, 3}[seed%5]
			d.Target = filter.Target{
				Device: []string{"generic", "xilinx-7", "ice40-up"}[seed%3], Channels: channels,
				ClocksPerSample: channels * []int{1, 2, 3, 1, 5, 64, 1}[seed%7],
			}
			if seed%7 == 6 {
				d.Target.Multipliers = filter.ShiftAdd
			}
			checkRTL(t, d, noiseFor(t, d, uint64(seed)))
		})
	}
}

func TestRTLRoundsEveryValue(t *testing.T) {
	for _, rounding := range testdesign.Roundings {
		for _, overflow := range []filter.Overflow{filter.Saturate, filter.Wrap} {
			t.Run(string(rounding)+","+string(overflow), func(t *testing.T) {
				t.Parallel()
				d := testdesign.Rounder(rounding, overflow)
				checkRTL(t, d, testdesign.Ramp(d))
			})
		}
	}
}

func TestRTLBenchesFailOnAChangedCoefficient(t *testing.T) {
	for name, target := range map[string]filter.Target{
		"parallel": {}, "folded": {ClocksPerSample: 7}, "shift-add": {Multipliers: filter.ShiftAdd},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := testdesign.Masking()
			d.Target = target
			dir := writeRTL(t, d, stimulus(d))
			c := d.Nodes[4].Coefficients
			c[len(c)/2]++
			changed, err := emit.RTL(d)
			if err != nil {
				t.Fatal(err)
			}
			for _, f := range changed {
				tooltest.Write(t, filepath.Dir(dir), f.Path, f.Data)
			}
			for _, b := range rtlBenches(d) {
				tooltest.Run(t, dir, b.steps[0]...)
				if output, err := toolrun.Run(t.Context(), dir, b.steps[1]...); err == nil || !strings.Contains(output, "FAIL: output ") {
					t.Errorf("%s ended with %v, and printed:\n%s", b.tool, err, output)
				}
			}
		})
	}
}
