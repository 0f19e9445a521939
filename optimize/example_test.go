package optimize_test

import (
	"context"
	"fmt"
	"log"

	"github.com/frmgen/frmgen/filter"
	"github.com/frmgen/frmgen/optimize"
)

func ExampleDesign() {
	spec := filter.Spec{
		Name: "channel",
		Bands: []filter.Band{
			{From: 0, To: 0.6, Gain: 1, Deviation: 0.008},
			{From: 0.61, To: 1, Gain: 0, Deviation: 0.008},
		},
		Structure: filter.Structure{
			ShaperTaps: 45,
			Stages:     []filter.Stage{{Factor: 9, MaskTaps: 41, ComplementMaskTaps: 33}},
		},
	}
	d, err := optimize.Design(context.Background(), spec, optimize.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("met:", d.MeetsSpec, "multipliers:", d.Cost.Multipliers, "delay:", d.Delay)
	// Output: met: true multipliers: 61 delay: 218
}
