/** The types that CREATE TYPE ... AS ENUM makes, and the functions on them. */
package org.patois.postgresql.enums;
