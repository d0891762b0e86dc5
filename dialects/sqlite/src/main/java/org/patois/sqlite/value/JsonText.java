package org.patois.sqlite.value;

/** Text with the JSON subtype: JSON functions embed it as it is, where they quote other text. */
public record JsonText(String text) {}
