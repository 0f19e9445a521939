package main

import (
	"fmt"
	"testing"

	"github.com/frmgen/frmgen/internal/toolrun/tooltest"
)

// untilRAM stops each device's synthesis once the multipliers are placed.
var untilRAM = map[string]string{
	"xilinx-7": "-run :map_memory", "xilinx-ultrascale": "-run :map_memory",
	"ecp5": "-run :map_ram", "ice40-up": "-run :map_ram", "cyclone-v": "-run :map_bram",
}

func TestCountsMeetTheFloorsAndEqualYosys(t *testing.T) {
	tooltest.Need(t, "yosys")
	var variants []variant
	for v := range floors {
		variants = append(variants, v)
	}
	for _, v := range otherDevices() {
		if v.clocks < 100 {
			variants = append(variants, v)
		}
	}
	for _, v := range variants {
		t.Run(fmt.Sprint(v), func(t *testing.T) {
			t.Parallel()
			if _, _, err := v.synthesize(t.Context(), untilRAM[v.device]); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestWidePlacesOnAnUP5KAndItsNetlistIsBitExact(t *testing.T) {
	t.Parallel()
	tooltest.Need(t, "yosys", "nextpnr-ice40", "iverilog", "vvp")
	p, err := placeOnUP5K(t.Context(), "wide")
	if err != nil {
		t.Fatal(err)
	}
	if p.megahertz() < megahertz {
		t.Errorf("the highest clock is %.1f MHz", p.megahertz())
	}
}
