package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/frmgen/frmgen/filter"
	"github.com/frmgen/frmgen/internal/bounds"
)

func (s *subject) bandTable() Table {
	t := Table{Title: "Largest error in each band", Header: []string{"band", "allowed"}}
	for _, f := range s.forms {
		t.Header = append(t.Header, f.name)
	}
	if s.measured != nil {
		t.Header = append(t.Header, "simulated")
	}
	for i, b := range s.design.Bands {
		row := []string{bandKind(b) + "\n" + s.unit.span(b.From, b.To), deviationText(b, b.Deviation)}
		for _, f := range s.forms {
			row = append(row, deviationText(b, f.response.Bands[i].Value))
		}
		if s.measured != nil {
			row = append(row, deviationText(b, s.measured.Bands[i].Deviation))
		}
		t.Rows = append(t.Rows, row)
	}
	if !s.final().response.LinearPhase {
		row := []string{"group delay\nin samples", "any"}
		if bound := s.design.Optimize.GroupDelayDeviation; bound > 0 {
			row[1] = "±" + figures(bound, 4)
		}
		for _, f := range s.forms {
			row = append(row, "±"+figures(f.response.DelayDeviation, 4))
		}
		t.Rows = append(t.Rows, append(row, make([]string, len(t.Header)-len(row))...))
	}
	return t
}

func bandKind(b filter.Band) string {
	if b.IsStop() {
		return "stopband"
	}
	return "passband"
}

// deviationText gives a stopband's attenuation, or a passband's ripple from
// peak to peak, and below it the deviation itself.
func deviationText(b filter.Band, deviation float64) string {
	text := figures(deviation, 4)
	switch {
	case b.IsStop():
		return fmt.Sprintf("%.2f dB\n%s", -decibels(deviation), text)
	case b.GainAt(b.To) == b.Gain && deviation < b.Gain:
		return figures(decibels((b.Gain+deviation)/(b.Gain-deviation)), 3) + " dB\n" + text
	}
	return text
}

func (s *subject) costTable() Table {
	d := s.design
	t := Table{Title: "Against other structures", Header: []string{"design", "multipliers", "adders", "delay words", "group delay"}}
	add := func(name, about string, c filter.Cost, delay float64) {
		t.Rows = append(t.Rows, []string{
			name, about + strconv.Itoa(c.Multipliers), about + strconv.Itoa(c.Adders), about + strconv.Itoa(c.MemoryWords), about + figures(delay, 7),
		})
	}
	// The other rows have multipliers, so this one leaves out the adders that replace them.
	add("this design\n"+structureText(d.Found), "", d.Count(), s.final().response.Delay)
	if b := d.Baseline; b.Taps > 0 {
		name, about := fmt.Sprintf("direct FIR\n%d taps", b.Taps), ""
		if b.Estimated {
			name, about = name+", estimated", "≈"
		}
		adders := max(min(2*b.Multipliers-b.Taps%2, b.Taps)-1, 0)
		add(name, about, filter.Cost{Multipliers: b.Multipliers, Adders: adders, MemoryWords: b.Taps - 1}, float64(b.Taps-1)/2)
	}
	for _, a := range d.Alternatives {
		add(fmt.Sprintf("optimize { alternative = %d }\n%s", a.Number, structureText(a.Structure)), "", a.Cost, a.Delay)
	}
	return t
}

func structureText(s filter.Structure) string {
	var factors []string
	for _, stage := range s.Stages {
		factors = append(factors, strconv.Itoa(stage.Factor))
	}
	for _, shaper := range s.Shapers {
		factors = append(factors, strconv.Itoa(shaper.Factor))
	}
	switch len(factors) {
	case 0:
		return string(s.Kind)
	case 1:
		return fmt.Sprintf("%s, factor %s", s.Kind, factors[0])
	}
	return fmt.Sprintf("%s, factors %s", s.Kind, strings.Join(factors, ", "))
}

func (s *subject) precisionTables() []Table {
	if s.signals == nil {
		return nil
	}
	return []Table{s.roundOffTable(), s.signalTable()}
}

func (s *subject) roundOffTable() Table {
	d := s.design
	noise := bounds.RoundOff(d)
	sine := math.Ldexp(1/math.Sqrt2, d.Nodes[len(d.Nodes)-1].Format.Bits-1)
	t := Table{Title: "Round-off at the output", Header: []string{"", "predicted"}, Rows: [][]string{
		{"round-off", fmt.Sprintf("%.3f LSB rms", noise.RMS)},
		{"DC bias", fmt.Sprintf("%+.3f LSB", noise.Bias)},
		{"SNR of a full-scale sine", snrText(noise.RMS, decibels(sine)-decibels(noise.RMS))},
		{"the worst input can clip above", clipText(bounds.ClipLevel(d))},
	}}
	m := s.measured
	if m == nil {
		return t
	}
	t.Header = append(t.Header, "simulated")
	for i, cell := range []string{fmt.Sprintf("%.3f LSB rms", m.RoundOff), fmt.Sprintf("%+.3f LSB", m.Bias), snrText(m.RoundOff, m.SNRDB), ""} {
		t.Rows[i] = append(t.Rows[i], cell)
	}
	t.Rows = append(t.Rows, []string{"a steady sine can clip above", clipText(m.ToneClipLevel), ""})
	if m.RoundOff > 0 {
		t.Rows = append(t.Rows, []string{"worst spur", "", fmt.Sprintf("%.1f dBFS", m.SpurDBFS)})
	}
	return t
}

func snrText(roundOff, snr float64) string {
	if roundOff == 0 {
		return "exact"
	}
	return fmt.Sprintf("%.1f dB", snr)
}

func clipText(level float64) string {
	if level >= 1 {
		return "never"
	}
	return fmt.Sprintf("%.2f dBFS", decibels(level))
}

func (s *subject) signalTable() Table {
	t := Table{Title: "Signals that are rounded", Header: []string{"signal", "bits", "fraction", "proved peak", "overflow"}}
	for i, n := range s.design.Nodes {
		if i == 0 || n.Format == nil {
			continue
		}
		signal, overflow := s.signals[i], "never"
		if signal.Overflows {
			overflow = "wraps"
			if n.Format.Overflow == filter.Saturate {
				overflow = "saturates"
			}
		}
		lo, _ := signal.Rounded.Min.Float64()
		hi, _ := signal.Rounded.Max.Float64()
		t.Rows = append(t.Rows, []string{
			n.Name, strconv.Itoa(n.Format.Bits), strconv.Itoa(n.Format.Frac), figures(math.Ldexp(max(-lo, hi), -signal.Frac), 3), overflow,
		})
	}
	return t
}
