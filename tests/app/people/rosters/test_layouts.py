"""Layouts of text rosters. All the people are invented samples."""

import pytest

from app.people.rosters.reading import read_pasted

# Each student is written as name/group/email/number, without the empty fields at the end.
LAYOUTS = {
    "separator line": ("sep=|\nName|Group\nAnn Lee|A", ["Ann Lee/A"]),
    "commas in a label": ("№;Фамилия, имя, отчество\n1;Ким Ян\n2;Ли Ия", ["Ким Ян", "Ли Ия"]),
    "one column": ("Фамилия, имя, отчество\nКим Ян Ильич\nЛи Ия", ["Ким Ян Ильич", "Ли Ия"]),
    "one column with commas": ("Name\nLee, Ann\nRoy, Bo", ["Lee Ann", "Roy Bo"]),
    "header over a loose list": ("ФИО\n1. Ким Ян k@example.org\n2. Ли Ия", ["Ким Ян//k@example.org", "Ли Ия"]),
    "two-row header": (
        "№;Студент;;;Номер;Оценки\n;Фамилия;Имя;Отчество;зачётки;КР1\n1;Ким;Ян;Ильич;007;5",
        ["Ким Ян Ильич///007"],
    ),
    "header under a band": (
        "№;Личные данные;;Группа\n;Фамилия;Имя;\n1;Ким;Ян;ТМ-1",
        ["Ким Ян/ТМ-1"],
    ),
    "name band": ("Name,,Email\nFirst,Last,\nAnn,Lee,a@example.org", ["Ann Lee//a@example.org"]),
    "numbered columns": ("№;ФИО;Шифр\n1;2;3\n1;Ким Ян;0101", ["Ким Ян///0101"]),
    "merged name label": ("№;ФИО;;;Группа\n1;Ким;Ян;Ильич;ТМ-1", ["Ким Ян Ильич/ТМ-1"]),
    "merged group cell": ("Группа;ФИО\nА-1;Ким Ян\n;Ли Ия\nА-2;Пак Лев", ["Ким Ян/А-1", "Ли Ия/А-1", "Пак Лев/А-2"]),
    "name and surname": ("Name,Surname,Student No.\nAnn,Lee,s0012", ["Ann Lee///s0012"]),
    "ordinal called ID": ("ID,Name\n1,Ann Lee\n2,Bo Roy", ["Ann Lee", "Bo Roy"]),
    "number called №": ("№;ФИО\n240017;Ким Ян", ["Ким Ян///240017"]),
    "guarded zeros": ('Name,ID\nAnn Lee,="007"', ["Ann Lee///007"]),
    "form above": ("Группа:;ТМ-24-1\nДисциплина:;Гидравлика\nФИО;Подпись\nКим Ян;____", ["Ким Ян/ТМ-24-1"]),
    "title with more": ("Ведомость гр. ИУ7-31Б, 2 курс\nФИО\nКим Ян", ["Ким Ян/ИУ7-31Б"]),
    "English title": ("Class list: Group B2 (Fall 2026)\nName,Email\nAnn Lee,", ["Ann Lee/B2"]),
    "repeated tables": (
        "Группа 101\n№;ФИО\n1;Ким Ян\n;Итого по группе 101: 1\nГруппа 102\n№;ФИО\n1;Ким Ян\n;Староста группы Ким Я.",
        ["Ким Ян/101", "Ким Ян/102"],
    ),
    "bare group rows": ("ФИО;Шифр\nТМ-1;\nКим Ян;01\nТМ-2;\nЛи Ия;02", ["Ким Ян/ТМ-1//01", "Ли Ия/ТМ-2//02"]),
    "side by side": ("ТМ-1;;ТМ-2;\n№;ФИО;№;ФИО\n1;Ким Ян;1;Ли Ия", ["Ким Ян/ТМ-1", "Ли Ия/ТМ-2"]),
    "closing rows": (
        "ФИО;Шифр\nДеканов Ян;\nВсего;1\nДата;01.09.2026\nЗав. кафедрой;Ли И.\n21 декабря 2026 г.;",
        ["Деканов Ян"],
    ),
    "names like closing words": (
        "First name,Last name\nDean,Page\nMax,Head\nAnn,Last\nTotal,2",
        ["Dean Page", "Max Head", "Ann Last"],
    ),
    "names like headings": ("Фамилия;Имя\nКурс;Ян\nЛи;Ия", ["Курс Ян", "Ли Ия"]),
    "Russian Moodle": (
        'Имя,Фамилия,"Индивидуальный номер",Учреждение,"Адрес электронной почты",Группы\nЯн,Ким,07,,k@example.org,ТМ-1',
        ["Ян Ким/ТМ-1/k@example.org/07"],
    ),
    "Blackboard": (
        '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Last Access"\n"Lee"\t"Ann"\t"alee"\t"007"\t""\n'
        '"Roy_PreviewUser"\t"Bo"\t"broy_previewuser"\t""\t""',
        ["Lee Ann///007"],
    ),
    "Canvas without SIS numbers": (
        'Student,ID,SIS User ID,SIS Login ID,Section\n"Lee, Ann",51200,,alee,ME 1',
        ["Lee Ann/ME 1"],
    ),
    "Teams attendance": (
        "1. Summary\nMeeting title\tPumps\n\n2. Participants\nName\tFirst Join\tEmail\tRole\n"
        "Bo Roy\t9:00\tb@example.org\tOrganizer\nAnn Lee (Guest)\t9:01\ta@example.org\tPresenter\n\n"
        "3. In-Meeting Activities\nName\tJoin Time\tEmail\tRole\nAnn Lee\t9:01\ta@example.org\tPresenter",
        ["Ann Lee//a@example.org"],
    ),
    "Teams log": ("Full Name\tUser Action\nAnn Lee\tJoined\nAnn Lee\tLeft", ["Ann Lee"]),
    "aligned with spaces": ("ФИО       Группа\nКим Ян    ТМ-1", ["Ким Ян/ТМ-1"]),
    "no header": (
        "1;Ким;Ян;Ильич;ТМ-1;007215;бюджет\n2;Ли;Ия;;ТМ-2;007216;договор",
        ["Ким Ян Ильич/ТМ-1//007215", "Ли Ия/ТМ-2//007216"],
    ),
    "no header, a numeric group": (
        "Ким Ян\t4101\t007215\nЛи Ия\t4101\t007216",
        ["Ким Ян/4101//007215", "Ли Ия/4101//007216"],
    ),
    "no header, short numbers": ("Ann Lee,007\nBo Roy,012", ["Ann Lee///007", "Bo Roy///012"]),
    "no header, a role": ("Ann Lee,Student\nBo Roy,Student", ["Ann Lee", "Bo Roy"]),
    "surname first": (
        "Lee, Ann\nDe la Rosa, Inés\nQuintero Vidal, María",
        ["Lee Ann", "De la Rosa Inés", "Quintero Vidal María"],
    ),
    "addresses in lines": (
        "Ann Lee <a@example.org>\n2) Roy, Bo - b@example.org\nc@example.org Cy O'Neil\n• Di Wu (d@example.org)",
        ["Ann Lee//a@example.org", "Roy Bo//b@example.org", "Cy O'Neil//c@example.org", "Di Wu//d@example.org"],
    ),
    "addresses below": ("Ann Lee\na@example.org\nBo Roy", ["Ann Lee//a@example.org", "Bo Roy"]),
    "To field": (
        '"Lee, Ann" <a@example.org>; Bo Roy <b@example.org>',
        ["Lee Ann//a@example.org", "Bo Roy//b@example.org"],
    ),
    "one line": ("Ким Ян, Ли Ия, Пак Лев", ["Ким Ян", "Ли Ия", "Пак Лев"]),
    "list with groups": (
        "Гидравлика\nГруппа ТМ-1:\n1. Ким Я.И. (староста)\n2. Ли Ия\n\nТМ-2\n1 Пак Лев\nВсего 3 человека",
        ["Ким Я.И./ТМ-1", "Ли Ия/ТМ-1", "Пак Лев/ТМ-2"],
    ),
    "titled bare list": ("Теплотехника\nСписок группы ТМ-1\nКим Ян\nли ия", ["Ким Ян/ТМ-1", "ли ия/ТМ-1"]),
    "lettered groups": ("Lab A\nAnn Lee\nGroup Blue\nBo Roy", ["Ann Lee/Lab A", "Bo Roy/Blue"]),
    "groups in lines": ("Ким Ян, гр. ТМ-1\nЛи Ия (ТМ-2) +7 900 000-00-00", ["Ким Ян/ТМ-1", "Ли Ия/ТМ-2"]),
    "tallies": ("№;ФИО;Шифр\n1;Ким Ян;\n;Ли Ия;\n;Хорошо;3\n;Допущено к сдаче;2", ["Ким Ян", "Ли Ия"]),
    "a tutor's address": ("Name,Tutor email,Email\nAnn Lee,t@example.org,a@example.org", ["Ann Lee//a@example.org"]),
    "group rows and a column": ("ФИО;Группа\nКим Ян;ТМ-1\nГруппа ТМ-2;\nЛи Ия;", ["Ким Ян/ТМ-1", "Ли Ия/ТМ-2"]),
    "long labels": ("ФИО обучающихся;Номер зачётной книжки студента\nКим Ян;07", ["Ким Ян///07"]),
    "unknown name label": ("Весенний Поток\n№;Кто;Почта\n1;Ким Ян;k@example.org", ["Ким Ян//k@example.org"]),
    "chat decorations": ("1. **Ким Ян** ✅\n2. Ли Ия перевелась к нам осенью", ["Ким Ян", "Ли Ия"]),
    "long numbered list": ("999. Ann Lee\n1000. Bo Roy", ["Ann Lee", "Bo Roy"]),
    "a name with a digit": ("Sample Student 1\nSample Student 2", ["Sample Student 1", "Sample Student 2"]),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout(layout):
    text, expected = LAYOUTS[layout]
    fields = [(entry.name, entry.group, entry.email, entry.number) for entry in read_pasted(text)]
    assert ["/".join(field or "" for field in student).rstrip("/") for student in fields] == expected
