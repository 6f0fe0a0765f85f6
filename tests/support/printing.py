"""Samples for the tests of printing."""

from question_bank import catalogue


def one_of_each_kind():
    return list({type(question.body): question for question in catalogue.questions("plant-design")}.values())
