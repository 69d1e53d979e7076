"""What a result's notes say, without reading their words."""


def codes(result):
    return [note.code for note in result.remarks]


def data_of(result, code):
    return [note.data for note in result.remarks if note.code == code]


def options(result):
    return {option.name for note in result.remarks for option in note.options}
