"""What can be said of a submission besides its marks. The codes are stored: keep them."""

STATUSES = {
    "graded": ("Marked in full.", "اكتمل التصحيح."),
    "to_mark": ("A written answer awaits its mark.", "إجابة مكتوبة تنتظر درجتها."),
    "timeout": (
        "A cell ran past the time limit and was left out. The rest was marked, time allowing.",
        "تجاوزت خلية المهلة فاستُبعدت، وصُحّح الباقي بقدر ما سمح الوقت.",
    ),
    "memory": (
        "A cell needed more memory than allowed and was left out. The rest was marked.",
        "احتاجت خلية إلى ذاكرة أكبر من المسموح فاستُبعدت، وصُحّح الباقي.",
    ),
    "dead_kernel": (
        "A cell ended Python and was left out. The rest was marked.",
        "أنهت خلية عمل Python فاستُبعدت، وصُحّح الباقي.",
    ),
    "shown_correct": (
        "The saved notebook says Correct for an answer that earned nothing. Look at it.",
        "في الدفتر المحفوظ حكم بصحة إجابة لم تنل درجة عند التصحيح. راجعها.",
    ),
    "missing_package": (
        "It imports a package that is not installed here, and lost points. Install it, or look.",
        "يستورد الدفتر حزمة غير مثبّتة هنا، وقد نقصت درجته. ثبّتها وأعد التصحيح، أو راجعه.",
    ),
    "unconfirmed": (
        "Its folded cell is gone or damaged. Confirm that it was made from these solutions.",
        "خليته المطوية محذوفة أو تالفة. تأكد بنفسك أنه وُلّد من هذه الحلول.",
    ),
    "other_wording": (
        "Its written question is not worded as in these solutions, and may be another question. "
        "Compare the two in written.html before marking, and check --solutions.",
        "صيغة سؤاله المكتوب تخالف صيغته في هذه الحلول، وقد يكون سؤالًا آخر. "
        "قارن بينهما في written.html قبل وضع الدرجة، وراجع الخيار --solutions.",
    ),
    "identical_files": (
        "The same notebook was handed in more than once. See who sent each copy.",
        "سُلّم الدفتر نفسه أكثر من مرة. انظر من أرسل كل نسخة.",
    ),
    "mistyped_id": (
        "The typed ID is not the sender's in Moodle. It counts for the sender.",
        "الرقم المكتوب غير رقم المرسِل في Moodle، وقد حُسبت الدرجة للمرسِل.",
    ),
    "id_of_another": (
        "The typed ID is another student's. It counts only once corrections.csv says whose it is.",
        "الرقم المكتوب رقم طالب آخر. لا تُحسب الدرجة حتى تحدد صاحب الدفتر في corrections.csv.",
    ),
    "no_id": (
        "No ID is typed, so it was marked on the practice data.",
        "لم يُكتب الرقم الجامعي، فصُحّح الدفتر على بيانات التدريب.",
    ),
    "duplicate_id": (
        "Another notebook has this ID and lesson. Neither counts until you choose one.",
        "يوجد دفتر آخر بالرقم الجامعي نفسه في الدرس نفسه، ولا يُحسب أحدهما حتى تختار.",
    ),
    "not_on_roster": ("This ID is not on the roster.", "هذا الرقم ليس في قائمة الطلبة."),
    "missing": (
        "No readable notebook with this ID was handed in.",
        "لم يُسلَّم دفتر صالح للقراءة بهذا الرقم.",
    ),
    "answer_cell_missing": (
        "The cell for a written answer is gone. Look for the answer in the file itself.",
        "خلية الإجابة المكتوبة محذوفة. ابحث عن الإجابة في الملف نفسه.",
    ),
    "other_solutions": (
        "Made from solutions with other data or questions, so not marked. Check --solutions.",
        "وُلّد الدفتر من حلول تختلف بياناتها أو أسئلتها، فلم يُصحَّح. راجع الخيار --solutions.",
    ),
    "no_solution": (
        "No solution has this exercise's name and version. Check --solutions.",
        "لا يوجد حل باسم هذا التمرين وإصداره. راجع الخيار --solutions.",
    ),
    "newer_format": (
        "Made by a newer relkit. Update relkit-course and grade again.",
        "أُعدّ بإصدار أحدث من relkit. حدّث relkit-course ثم أعد التصحيح.",
    ),
    "corrupt": (
        "The file is damaged or locked by a password. Ask for it again.",
        "الملف تالف أو محمي بكلمة مرور. اطلب إرساله من جديد.",
    ),
    "too_large": (
        "The file is past the size limit. Ask for it again, with its outputs cleared.",
        "الملف أكبر من الحد المسموح. اطلب إرساله بعد مسح مخرجاته.",
    ),
    "not_an_exercise": (
        "Not an exercise notebook. If it is an archive, unpack it and grade again.",
        "ليس دفتر تمارين. إن كان ملفًا مضغوطًا ففكّه ثم أعد التصحيح.",
    ),
    "grader_error": (
        "The solution, the grader or its installation failed. Mend it, and grade this file again.",
        "وقع خلل في الحل أو في أداة التصحيح أو في تثبيتها. أصلحه ثم أعد تصحيح هذا الملف.",
    ),
    "corrected": ("Changed by the lecturer.", "عدّله المدرّس."),
    "left_out": ("Left out by the lecturer.", "استبعده المدرّس."),
}
