target_sources(panel_model PRIVATE
    backlight.c conclusion.c drift.c frames.c meter.c photometer.c rhythm.c scans.c schedule.c
    signals.c survey.c tearing.c)
