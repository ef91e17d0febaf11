# SPDX-License-Identifier: GPL-2.0-or-later
tcon_link_args = [
  meson.current_source_dir() / 'libpanel_model.a',
  meson.current_source_dir() / 'libdefault_job.a',
  '-ldeflate',
  '-lm',
]
# hooks.c says why.
foreach symbol : ['arm_v7m_cpu_do_interrupt', 'cpu_abort', 'gdb_exit', 'icount_process_data',
                  'icount_start_warp_timer', 'qemu_display_find_default',
                  'set_preferred_target_page_bits']
  tcon_link_args += '-Wl,--wrap=' + symbol
endforeach

specific_ss.add(when: 'CONFIG_TCON_BOARD', if_true: [
  files('board.c', 'crash.c', 'hooks.c', 'panel-device.c', 'panel-display.c'),
  declare_dependency(link_args: tcon_link_args),
])
