package org.patois.postgresql.picture;

import java.util.List;
import java.util.Locale;
import org.patois.error.SqlState;
import org.patois.postgresql.input.InputText;

/**
 * Lays a number into a picture. Each 9, 0 and point is a slot. The number is aligned with the slots
 * at its point, and its sign floats to the first slot that shows something.
 */
final class PictureWriter {
  /** Marks where the number ran out, which ends the output. */
  private static final char END = 0;

  private final Picture picture;
  private final boolean trims;
  private final boolean negative;

  /** The number without its sign, or hashes if it does not fit. */
  private final String figures;

  private final int decimals;

  /** The number of slots before the first figure. */
  private final int padding;

  /** Under FM, the index of the last figure to show; otherwise -1. */
  private final int lastShown;

  private final boolean signTrails;
  private final int closingSlot;
  private final StringBuilder text = new StringBuilder();
  private boolean signPending;
  private boolean afterDigit;
  private int slot;

  PictureWriter(Picture picture, String number, int decimals) {
    this.picture = picture;
    this.decimals = decimals;
    this.trims = picture.has(Symbol.FM);
    this.negative = number.startsWith("-");
    String size = number.substring(negative ? 1 : 0);
    int room = picture.digits() + picture.shift();
    int needed = size.contains(".") ? size.indexOf('.') : size.length();
    this.figures =
        needed <= room || picture.has(Symbol.RN)
            ? size
            : "#".repeat(room) + "." + "#".repeat(decimals);
    this.padding = Math.max(0, room - needed);
    this.lastShown = trims && picture.has(Symbol.POINT) ? lastShown() : -1;
    boolean fixedSign = picture.hasAny(Symbol.MI, Symbol.SG);
    this.signPending = !fixedSign && (negative || !trims || picture.hasAny(Symbol.S, Symbol.PL));
    this.signTrails =
        picture.has(Symbol.S)
            && (picture.digitsBeforeSign() < 0 || picture.digitsBeforeSign() == room);
    this.closingSlot =
        room
            + decimals
            - (signPending || padding > 0 ? 1 : 2)
            + (picture.has(Symbol.POINT) ? 1 : 0);
  }

  /** Zeros at the end of the fraction go, unless the picture has a 0 for them. */
  private int lastShown() {
    if (!figures.contains(".")) {
      return -1;
    }
    int last = figures.length() - 1;
    while (figures.charAt(last) == '0') {
      last--;
    }
    return Math.max(last, Math.min(figures.length() - 1, picture.zerosEnd() - padding));
  }

  String write() {
    boolean roman = picture.has(Symbol.RN);
    String blank = trims ? "" : " ";
    for (Picture.Item item : picture.items) {
      switch (item.symbol()) {
        case NINE, ZERO, POINT -> {
          if (!roman) {
            fillSlot(item.symbol() == Symbol.ZERO, blank);
          }
        }
        case COMMA -> text.append(afterDigit ? "," : blank);
        case L -> text.append(' ');
        case MI -> text.append(negative ? "-" : blank);
        case PL -> text.append(negative || roman ? blank : "+");
        case SG -> text.append(roman ? END : sign());
        case RN -> text.append(blank.repeat(15 - figures.length())).append(inCase(item, figures));
        case TH -> text.append(roman ? "" : inCase(item, ordinalSuffix()));
        case LITERAL -> text.append(item.text());
        default -> {}
      }
    }
    int end = text.indexOf(String.valueOf(END));
    return end < 0 ? text.toString() : text.substring(0, end);
  }

  private char sign() {
    return negative ? '-' : '+';
  }

  private void fillSlot(boolean forced, String blank) {
    int index = Math.min(slot - padding, figures.length());
    boolean zeroFilled = picture.firstZero() >= 0 && slot >= picture.firstZero();
    // The 0 of 0.5 is left out, unless nothing follows the point.
    boolean bareZero =
        picture.firstZero() < 0 && index <= 0 && figures.charAt(0) == '0' && decimals > 0;
    boolean endsAtPoint = lastShown >= 0 && figures.charAt(lastShown) == '.';
    if (signPending && !signTrails && (index >= 0 || zeroFilled) && (!bareZero || endsAtPoint)) {
      text.append(
          picture.has(Symbol.S)
              ? String.valueOf(sign())
              : !negative ? (hasBrackets() ? " " : blank) : hasBrackets() ? "<" : "-");
      signPending = false;
    }
    char figure = index < 0 ? '0' : index < figures.length() ? figures.charAt(index) : END;
    boolean trimmed = lastShown >= 0 && index > lastShown && !forced;
    afterDigit = index < 0 ? zeroFilled : figure != '.' && !trimmed && !bareZero;
    if (afterDigit || figure == '.' || (index == 0 && bareZero && endsAtPoint)) {
      text.append(figure);
    } else {
      text.append(blank);
    }
    boolean lastIsNext = lastShown == Math.max(0, Math.min(index + 1, figures.length()));
    if (slot++ == closingSlot && !lastIsNext) {
      text.append(
          signTrails
              ? String.valueOf(sign())
              : signPending || !hasBrackets() ? "" : negative ? ">" : " ");
    }
  }

  private boolean hasBrackets() {
    return picture.has(Symbol.PR)
        && (negative || !trims || picture.hasAny(Symbol.PL, Symbol.MI, Symbol.SG));
  }

  private String ordinalSuffix() {
    if (negative || figures.startsWith("#") || picture.has(Symbol.POINT)) {
      return "";
    }
    char last = figures.charAt(figures.length() - 1);
    if (!InputText.isDigit(last)) {
      throw SqlState.INVALID_TEXT_REPRESENTATION.error("\"%s\" is not a number", figures);
    }
    boolean teen = figures.startsWith("1", figures.length() - 2);
    return teen || last == '0' || last > '3' ? "TH" : List.of("ST", "ND", "RD").get(last - '1');
  }

  private static String inCase(Picture.Item item, String upper) {
    return item.isLowerCase() ? upper.toLowerCase(Locale.ROOT) : upper;
  }
}
