package testbenches

import (
	"path/filepath"

	"github.com/frmgen/frmgen/emit"
	"github.com/frmgen/frmgen/filter"
	"github.com/frmgen/frmgen/internal/banner"
	"github.com/frmgen/frmgen/internal/ccode"
	"github.com/frmgen/frmgen/internal/toolrun"
	"github.com/frmgen/frmgen/templates"
)

// cFiles returns test/NAME_tb.c and test/NAME_f32_tb.c.
func cFiles(d *filter.Design) ([]emit.File, error) {
	var files []emit.File
	for _, plan := range []func(*filter.Design) (*ccode.Program, error){ccode.Fixed, ccode.Float} {
		p, err := plan(d)
		if err != nil {
			return nil, err
		}
		text, err := templates.Render("c/bench.c.tmpl", struct {
			*ccode.Program
			Header    string
			FullScale int64
		}{p, banner.Comment(" *", banner.Title(d, "self-checking bench for "+p.Name+".c")), 1 << (d.Nodes[0].Format.Bits - 1)})
		if err != nil {
			return nil, err
		}
		files = append(files, emit.File{Path: "test/" + p.Name + "_tb.c", Data: text})
	}
	return files, nil
}

func cBenches(d *filter.Design) []bench {
	compiler := "cc"
	if path, ok := toolrun.Find("cc", "gcc", "clang"); ok {
		compiler = filepath.Base(path)
	}
	one := func(name, stem string) bench {
		return bench{name: name, tool: compiler, install: "gcc", steps: [][]string{
			{compiler, "-std=c99", "-O2", "-o", stem + "_c_bench", stem + "_tb.c", "../c/" + stem + ".c"},
			{"./" + stem + "_c_bench"},
		}}
	}
	return []bench{one("C", d.Name), one("C (float)", d.Name+"_f32")}
}
