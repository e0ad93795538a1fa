/* Finding the driver that came with this command, and choosing who draws for a child. */
#pragma once

struct driver_paths {
    const char *library;
    const char *sonames;       /* the folder of standard sonames */
    const char *run_folder;    /* those that suit every child; see packaging/run/meson.build */
    const char *egl_vendor;    /* glvnd's vendor file */
    const char *replay_window; /* made from replay_window.c */
};

const struct driver_paths *driver_find(void);

/* These change this process's environment, for a program that it is about to execute. */
void driver_use_tessera(void);
void driver_replay_on_mesa(void);
