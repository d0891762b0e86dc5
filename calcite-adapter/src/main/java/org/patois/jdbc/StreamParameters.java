package org.patois.jdbc;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.session.Limits;

/** The setters for streams and locators, which read their whole value at once. */
abstract class StreamParameters extends PatoisStatement implements PreparedStatement {
  /** Stands for the length of a stream that is read to its end. */
  private static final long ALL = Limits.VALUE_SIZE + 1L;

  StreamParameters(PatoisConnection connection) {
    super(connection);
  }

  private static void checkLength(long length) throws SQLException {
    if (length < 0) {
      throw Errors.of(SqlState.INVALID_PARAMETER_VALUE, "invalid stream length " + length);
    }
  }

  private byte @Nullable [] read(@Nullable InputStream stream, long length) throws SQLException {
    checkLength(length);
    if (stream == null) {
      return null;
    }
    try {
      byte[] bytes = stream.readNBytes((int) Math.min(length, ALL));
      Limits.checkValueSize(bytes.length);
      if (length != ALL && bytes.length < length) {
        throw new EOFException("it ended after " + bytes.length + " of " + length + " bytes");
      }
      return bytes;
    } catch (IOException | SqlError e) {
      throw failure(e);
    }
  }

  private @Nullable String read(@Nullable Reader reader, long length) throws SQLException {
    checkLength(length);
    if (reader == null) {
      return null;
    }
    StringBuilder text = new StringBuilder();
    char[] buffer = new char[8192];
    try {
      for (int count = 0; count >= 0 && text.length() < length; ) {
        count = reader.read(buffer, 0, (int) Math.min(buffer.length, length - text.length()));
        Limits.checkValueSize(text.append(buffer, 0, Math.max(0, count)).length());
      }
      return text.toString();
    } catch (IOException | SqlError e) {
      throw failure(e);
    }
  }

  private SQLException failure(Exception cause) {
    SqlError error =
        cause instanceof SqlError own
            ? own
            : SqlState.IO_ERROR.error("cannot read the stream: %s", cause.getMessage());
    return connection.error(error, "");
  }

  @Override
  public void setAsciiStream(int index, @Nullable InputStream value) throws SQLException {
    setAsciiStream(index, value, ALL);
  }

  @Override
  public void setAsciiStream(int index, @Nullable InputStream value, int length)
      throws SQLException {
    setAsciiStream(index, value, (long) length);
  }

  @Override
  public void setAsciiStream(int index, @Nullable InputStream value, long length)
      throws SQLException {
    byte[] bytes = read(value, length);
    setString(index, bytes == null ? null : new String(bytes, StandardCharsets.US_ASCII));
  }

  @Override
  public void setBinaryStream(int index, @Nullable InputStream value) throws SQLException {
    setBinaryStream(index, value, ALL);
  }

  @Override
  public void setBinaryStream(int index, @Nullable InputStream value, int length)
      throws SQLException {
    setBinaryStream(index, value, (long) length);
  }

  @Override
  public void setBinaryStream(int index, @Nullable InputStream value, long length)
      throws SQLException {
    setBytes(index, read(value, length));
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader value) throws SQLException {
    setCharacterStream(index, value, ALL);
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader value, int length)
      throws SQLException {
    setCharacterStream(index, value, (long) length);
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader value, long length)
      throws SQLException {
    setString(index, read(value, length));
  }

  @Override
  public void setNCharacterStream(int index, @Nullable Reader value) throws SQLException {
    setNCharacterStream(index, value, ALL);
  }

  @Override
  public void setNCharacterStream(int index, @Nullable Reader value, long length)
      throws SQLException {
    setString(index, read(value, length));
  }

  @Override
  public void setBlob(int index, @Nullable InputStream value) throws SQLException {
    setBlob(index, value, ALL);
  }

  @Override
  public void setBlob(int index, @Nullable InputStream value, long length) throws SQLException {
    setBytes(index, read(value, length));
  }

  @Override
  public void setClob(int index, @Nullable Reader value) throws SQLException {
    setClob(index, value, ALL);
  }

  @Override
  public void setClob(int index, @Nullable Reader value, long length) throws SQLException {
    setString(index, read(value, length));
  }

  @Override
  public void setNClob(int index, @Nullable Reader value) throws SQLException {
    setNClob(index, value, ALL);
  }

  @Override
  public void setNClob(int index, @Nullable Reader value, long length) throws SQLException {
    setString(index, read(value, length));
  }

  @Override
  public void setBlob(int index, @Nullable Blob value) throws SQLException {
    setBlob(index, value == null ? null : value.getBinaryStream());
  }

  @Override
  public void setClob(int index, @Nullable Clob value) throws SQLException {
    setClob(index, value == null ? null : value.getCharacterStream());
  }

  @Override
  public void setNClob(int index, @Nullable NClob value) throws SQLException {
    setClob(index, value);
  }

  @Override
  public void setRef(int index, Ref value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setRowId(int index, RowId value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setSQLXML(int index, SQLXML value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setURL(int index, URL value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  @Deprecated
  public void setUnicodeStream(int index, InputStream value, int length) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }
}
