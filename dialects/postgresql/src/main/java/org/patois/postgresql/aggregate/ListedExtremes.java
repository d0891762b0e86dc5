package org.patois.postgresql.aggregate;

import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;

/** PostgreSQL has min and max for a list of types, which leaves out bool, bytea, uuid and jsonb. */
@SqlAggregate(
    value = {
      "min(int2) -> int2",
      "max(int2) -> int2",
      "min(float4) -> float4",
      "max(float4) -> float4",
      "min(numeric) -> numeric",
      "max(numeric) -> numeric",
      "min(text) -> text",
      "max(text) -> text",
      "min(bpchar) -> bpchar",
      "max(bpchar) -> bpchar",
      "min(date) -> date",
      "max(date) -> date",
      "min(time) -> time",
      "max(time) -> time",
      "min(timetz) -> timetz",
      "max(timetz) -> timetz",
      "min(timestamp) -> timestamp",
      "max(timestamp) -> timestamp",
      "min(timestamptz) -> timestamptz",
      "max(timestamptz) -> timestamptz",
      "min(interval) -> interval",
      "max(interval) -> interval",
      "min(anyarray) -> anyarray",
      "max(anyarray) -> anyarray",
      "min(anyenum) -> anyenum",
      "max(anyenum) -> anyenum"
    },
    help = "The least or the greatest value.")
public final class ListedExtremes extends Extremes {
  public ListedExtremes(CallSite site) {
    super(site);
  }
}
