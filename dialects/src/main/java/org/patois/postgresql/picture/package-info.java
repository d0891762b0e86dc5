/** to_char and to_number for numbers, whose templates are pictures such as 9,999.00. */
package org.patois.postgresql.picture;
