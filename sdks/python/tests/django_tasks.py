from django.tasks import task


@task(takes_context=True)
def divide(context, dividend, divisor=1):
    return [dividend / divisor, context.attempt]


@task(queue_name="other", priority=100)
async def greet(name):
    return "hello " + name
