# A 48 kHz lowpass whose structure is pinned, so that it builds in about a second.
filter "audio" {
  sample_rate = "48 kHz"

  passband {
    to        = "9.6 kHz"
    ripple_db = 0.2
  }
  stopband {
    from           = "10.08 kHz"
    attenuation_db = 50
  }

  structure {
    kind        = "frm"
    shaper_taps = 43
    stage {
      factor               = 6
      mask_taps            = 21
      complement_mask_taps = 29
    }
  }
}
