# The statistics of one dwelling's hot water draws, for DHWcalc's method (Jordan and Vajen, 2005).
# The figures are those of a DHWcalc log for a single-family house at 200 litres a day:
# github.com/RWTH-EBC/OpenDHW, DHWcalc_Files/200L_1min_4cat_sf_nods_max1200_log.txt

# Flows are normal, cut off at the least and the greatest flow. Shares are of the volume.
categories:
  small: {share_pct: 14, flow_l_h: 60, flow_sd_l_h: 120, minutes: 1}
  medium: {share_pct: 36, flow_l_h: 360, flow_sd_l_h: 120, minutes: 1}
  bath: {share_pct: 10, flow_l_h: 840, flow_sd_l_h: 12, minutes: 10}
  shower: {share_pct: 40, flow_l_h: 480, flow_sd_l_h: 24, minutes: 5}
least_flow_l_h: 1
greatest_flow_l_h: 1200

# A period lasts until the next begins, and the last until the first. Shares are of a day's volume.
weekday:
  - {from_hour: 6.5, share_pct: 50}
  - {from_hour: 7.5, share_pct: 6}
  - {from_hour: 12, share_pct: 16}
  - {from_hour: 13, share_pct: 6}
  - {from_hour: 18, share_pct: 20}
  - {from_hour: 22, share_pct: 2}
weekend:
  - {from_hour: 7, share_pct: 47.5}
  - {from_hour: 9, share_pct: 7.1}
  - {from_hour: 15, share_pct: 23.8}
  - {from_hour: 17, share_pct: 3.6}
  - {from_hour: 20, share_pct: 14.3}
  - {from_hour: 23, share_pct: 3.8}
weekend_to_weekday_pct: 120

seasonal_amplitude_pct: 10
seasonal_peak_day: 45
