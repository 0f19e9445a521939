package quantize_test

import (
	"context"
	"fmt"
	"log"

	"github.com/frmgen/frmgen/filter"
	"github.com/frmgen/frmgen/quantize"
)

func ExampleDesign() {
	smoother := &filter.Design{
		Spec: filter.Spec{
			Name:       "smoother",
			Bands:      []filter.Band{{To: 0.05, Gain: 1, Deviation: 0.01}, {From: 0.95, To: 1, Deviation: 0.01}},
			FixedPoint: filter.FixedPoint{InputBits: 12, OutputBits: 12},
		},
		Nodes: []filter.Node{
			{Name: "x", Op: filter.Input},
			{Name: "y", Op: filter.FIR, In: []string{"x"}, Stride: 1, Taps: []float64{0.251, 0.499, 0.251}},
		},
	}
	fixed, err := quantize.Design(context.Background(), smoother)
	if err != nil {
		log.Fatal(err)
	}
	y := fixed.Nodes[1]
	fmt.Println(y.Coefficients, "over 2 ^", y.CoefficientFrac, "meets the bands:", fixed.MeetsSpec)
	fmt.Printf("%+v\n", *y.Format)
	// Output:
	// [1 2 1] over 2 ^ 2 meets the bands: true
	// {Bits:12 Frac:11 Rounding:half-even Overflow:saturate}
}
