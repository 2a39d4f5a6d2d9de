/* The file functions that every platform has. The program has its own file_error.c, which is built
 * with _GNU_SOURCE, since that changes what glibc's strerror_r() does. */
#include "scratch.h"

#include "base/platform/file_error.h"
#include "base/platform/file_lock.h"
#include "base/platform/file_path.h"
#include "base/platform/file_replace.h"

#include <errno.h>
#include <sys/stat.h>

/* Windows would change or stop at these bytes in text mode. */
static const char awkward[] = "a\nb\r\nc\x1a!";

static int write_string(FILE *stream, const void *text)
{
    fputs(text, stream);
    return 0;
}

static int write_and_fail(FILE *stream, const void *text)
{
    fputs(text, stream);
    return ENOSPC;
}

static void assert_holds(const char *path, const char *text)
{
    char bytes[64] = {0};
    size_t got;
    ttci_file file;
    assert_int_equal(ttci_file_open_to_read(path, &file), 0);
    assert_int_equal(ttci_file_read(file, bytes, sizeof bytes - 1, &got), 0);
    ttci_file_close(file);
    assert_string_equal(bytes, text);
}

TEST(an_error_has_the_systems_words)
{
    char room[TTCI_FILE_ERROR_SIZE] = "";
    ttci_file file;
    int error = ttci_file_open_to_read("absent", &file);
    assert_string_equal(ttci_file_error_text(error, room), strerror(ENOENT));
}

TEST(a_file_is_replaced_whole_or_not_at_all)
{
    assert_int_equal(ttci_file_replace(write_text("file", "old"), write_string, awkward), 0);
    char *bytes = read_bytes("file", NULL);
    assert_string_equal(bytes, awkward);
    free(bytes);
    assert_int_equal(ttci_file_replace("file", write_and_fail, "half"), ENOSPC);
    assert_int_equal(ttci_file_check_replace("file"), 0);
    assert_holds("file", awkward);
    require(access("ttcross-0.tmp", F_OK) != 0);

    /* Another writer's temporary file is left alone. */
    write_text("ttcross-0.tmp", "busy");
    assert_int_equal(ttci_file_replace("file", write_string, "new"), 0);
    assert_holds("file", "new");
    assert_holds("ttcross-0.tmp", "busy");
}

TEST(what_cannot_be_replaced_is_refused)
{
    require(chmod(write_text("protected", "old"), 0444) == 0);
    assert_int_equal(ttci_file_check_replace("protected"), TTCI_FILE_READ_ONLY);
    require(chmod("protected", 0644) == 0);
    assert_int_equal(ttci_file_check_replace("."), TTCI_FILE_NOT_REGULAR);
    assert_int_equal(ttci_file_check_replace("absent/file"), ENOENT);
    assert_int_equal(ttci_file_check_replace(""), ENOENT);
}

TEST(paths_are_in_utf8)
{
    const char *path = "\xce\xb2\xe7\x89\x9b"; /* Greek beta, and the Chinese for cattle */
    assert_int_equal(ttci_file_replace(path, write_string, "named"), 0);
    assert_holds(path, "named");
#ifdef _WIN32
    require(_waccess(L"\u03b2\u725b", F_OK) == 0);
#endif
    ttci_path_remove(path);
}

TEST(two_paths_to_one_file_are_the_same)
{
    require(ttci_path_same_file("unborn", "./unborn") && !ttci_path_same_file("unborn", "other"));
    write_text("first", "");
    write_text("second", "");
    require(ttci_path_same_file("first", "./first") && !ttci_path_same_file("first", "second"));
}

TEST(a_lock_keeps_out_writers_and_not_readers)
{
    ttci_locked_file first, second;
    assert_int_equal(ttci_locked_file_open("locked", &first), 0);
    assert_int_equal(ttci_file_write_at(first.file, 0, awkward, sizeof awkward), 0);
    assert_holds("locked", awkward);
    assert_int_equal(ttci_locked_file_open("locked", &second), TTCI_FILE_IN_USE);
    ttci_locked_file_close(&first);
    assert_int_equal(ttci_locked_file_open("locked", &second), 0);
    ttci_locked_file_close(&second);
    assert_int_equal(ttci_locked_file_open(".", &second), TTCI_FILE_NOT_REGULAR);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_error_has_the_systems_words),
        cmocka_unit_test(a_file_is_replaced_whole_or_not_at_all),
        cmocka_unit_test(what_cannot_be_replaced_is_refused),
        cmocka_unit_test(paths_are_in_utf8),
        cmocka_unit_test(two_paths_to_one_file_are_the_same),
        cmocka_unit_test(a_lock_keeps_out_writers_and_not_readers),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
